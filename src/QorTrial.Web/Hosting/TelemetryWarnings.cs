namespace QorTrial.Web.Hosting;

/// <summary>Logs at start which variables were ignored. There is no log yet when they are read.</summary>
internal sealed partial class TelemetryWarnings(IEnumerable<string> warnings, ILogger<TelemetryWarnings> logger)
    : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (var warning in warnings)
        {
            LogIgnored(warning);
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private partial void LogIgnored(string warning);
}
