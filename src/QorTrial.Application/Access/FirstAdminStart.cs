using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace QorTrial.Application.Access;

/// <summary>On a server with no accounts, makes the bootstrap token that of the first admin.</summary>
internal sealed partial class FirstAdminStart(
    StoreSettings settings,
    Accounts accounts,
    ILogger<FirstAdminStart> logger
) : IHostedService
{
    private const int ShortToken = 20;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (
            settings.BootstrapToken is { } token
            && await accounts.CreateFirstAdminAsync(token)
            && token.Length < ShortToken
        )
        {
            LogShortToken();
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    [LoggerMessage(
        LogLevel.Warning,
        "The bootstrap token is short enough to be guessed. Create another admin, and revoke the first."
    )]
    private partial void LogShortToken();
}
