using Marten;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Store.Database;
using QorTrial.Store.Migrations;

namespace QorTrial.Application.Views;

public sealed record Rebuilt(long Events);

/// <summary>Throws every projection away, and computes it again from the events.</summary>
public sealed class ProjectionRebuild(IDocumentStore store, StoreMigration migration)
{
    /// <summary>
    /// Refused while a server runs: its daemon would count events twice, and an id could be claimed while the keys are
    /// gone.
    /// </summary>
    public Task<Outcome<Rebuilt>> RunAsync(CancellationToken cancellation) => RunAsync(change: null, cancellation);

    /// <param name="change">
    /// Stores something that the projections depend on. They are marked as outdated before it runs, so that the next
    /// start rebuilds them if this is cut short.
    /// </param>
    internal async Task<Outcome<Rebuilt>> RunAsync(Func<Task>? change, CancellationToken cancellation)
    {
        await using var alone = await migration.TakeTurnAsync(cancellation);
        if (!await ServerPresence.TryExcludeAsync(alone, cancellation))
        {
            return Refusal.Conflict("server-running", "database", "A server is using this database. Stop it first.");
        }

        await migration.RunAsync(alone, rebuild: change is null, cancellation);
        if (change is not null)
        {
            var outdated = StoreVersion.Current with { Projections = 0 };
            await outdated.WriteAsync(alone, cancellation);
            await change();
            await migration.UpgradeDataAsync(alone, outdated, cancellation);
        }

        return new Rebuilt((await store.Advanced.FetchEventStoreStatistics(token: cancellation)).EventCount);
    }

    /// <summary>No server may be running.</summary>
    internal static async Task ReplayAsync(IDocumentStore store, CancellationToken cancellation)
    {
        using var daemon = await store.BuildProjectionDaemonAsync();
        foreach (var name in store.Options.Attached<SchemaParts>().Projections)
        {
            await daemon.RebuildProjectionAsync(name, TimeSpan.FromDays(1), cancellation);
        }

        await daemon.StopAllAsync();
    }
}
