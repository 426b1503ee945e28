using Microsoft.Extensions.Hosting;
using QorTrial.Application.Storage;

namespace QorTrial.Store.Migrations;

/// <summary>Brings the database up to date before timers, projections or requests touch it.</summary>
internal sealed class StoreStart(StoreMigration migration) : IHostedService
{
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await using var turn = await migration.TakeTurnAsync(cancellationToken);
        await migration.RunAsync(turn, rebuild: false, cancellationToken);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
