using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace QorTrial.Tests.Support;

/// <summary>Keeps all that a server logs.</summary>
internal sealed class LogRecorder(ConcurrentQueue<string> lines = null) : ILoggerProvider, ILogger
{
    public ConcurrentQueue<string> Lines { get; } = lines ?? new();

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable BeginScope<TState>(TState state) => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception exception,
        Func<TState, Exception, string> formatter
    ) => Lines.Enqueue($"{formatter(state, exception)} {exception}");

    public void Dispose() { }
}
