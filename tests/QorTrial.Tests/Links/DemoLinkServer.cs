using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using QorTrial.Application.Access;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Links;

/// <summary>A server as <c>demo</c> runs it, which keeps all that it logs at the most talkative setting.</summary>
public sealed class DemoLinkServer : TrialServer
{
    public ConcurrentQueue<string> Logged { get; } = [];

    protected override void Configure(WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<DemoPeople>();
        builder.Configuration["Logging:LogLevel:Default"] = "Trace";
        builder.Logging.ClearProviders();
        builder.Services.AddSingleton<ILoggerProvider>(_ => new Recorder(Logged));
    }

    private sealed class Recorder(ConcurrentQueue<string> lines) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception exception,
            Func<TState, Exception, string> formatter
        ) => lines.Enqueue($"{formatter(state, exception)} {exception}");

        public void Dispose() { }
    }
}
