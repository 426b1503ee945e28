using JasperFx;
using Marten;
using Microsoft.Extensions.Logging;
using Npgsql;
using QorTrial.Application.Views;
using QorTrial.Store.Database;
using QorTrial.Store.Events;
using QorTrial.Store.Migrations;

namespace QorTrial.Application.Storage;

/// <summary>
/// Brings the database up to date before anything else starts. Each part can be cut short, and is then taken up by the
/// next start.
/// </summary>
public sealed partial class StoreMigration(IDocumentStore store, StoreSettings settings, ILogger<StoreMigration> logger)
{
    private const long MigrationLock = 0x516F7254;

    /// <summary>
    /// By format, the SQL that brings data from the format before to that one, where new tables, columns and indexes
    /// are not enough. It runs on today's schema, and never changes an event.
    /// </summary>
    private static readonly Dictionary<int, string> Steps = [];

    private readonly SchemaParts parts = store.Options.Attached<SchemaParts>();

    /// <summary>
    /// Takes the lock that lets only one start, rebuild or restore run at a time. Closing the connection releases it.
    /// </summary>
    internal async Task<NpgsqlConnection> TakeTurnAsync(CancellationToken cancellation)
    {
        var turn = await ServerPresence.ConnectAsync(settings, cancellation);
        try
        {
            await turn.ExecuteAsync($"select pg_advisory_lock({MigrationLock})", cancellation);
            return turn;
        }
        catch
        {
            await turn.DisposeAsync();
            throw;
        }
    }

    /// <param name="rebuild">Rebuilds the projections even if their version is the current one.</param>
    /// <exception cref="StoreException">
    /// The database is newer than this program, or an upgrade is due while a server runs.
    /// </exception>
    internal async Task RunAsync(NpgsqlConnection turn, bool rebuild, CancellationToken cancellation)
    {
        var found = await StoreVersion.ReadAsync(turn, cancellation) ?? StoreVersion.Current;
        if (found != StoreVersion.Current)
        {
            if (!await ServerPresence.TryExcludeAsync(turn, cancellation))
            {
                throw new StoreException(
                    $"This database must be upgraded from store version {found} to {StoreVersion.Current}, "
                        + "and another server or a backup is using it. Stop that first."
                );
            }

            LogUpgrading(found, StoreVersion.Current);
        }

        found = rebuild ? found with { Projections = 0 } : found;
        await found.WriteAsync(turn, cancellation);
        // The table's comment names the build that last compared the tables with its own definitions.
        var applied = await turn.RowsAsync(
                $"select obj_description('{StoreVersion.Table}'::regclass, 'pg_class')",
                [],
                row => row.TextOrNull(0),
                cancellation
            )
            .SingleAsync(cancellation);
        await ApplySchemaAsync(turn, tables: applied != parts.Build || found != StoreVersion.Current, cancellation);
        await turn.ExecuteAsync($"comment on table {StoreVersion.Table} is '{parts.Build}'", cancellation);
        await UpgradeDataAsync(turn, found, cancellation);
    }

    /// <param name="tables">
    /// Also compares Marten's tables with the database's, which takes a quarter of a start's time.
    /// </param>
    internal async Task ApplySchemaAsync(NpgsqlConnection turn, bool tables, CancellationToken cancellation)
    {
        if (tables)
        {
            await store.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
        }

        await turn.ExecuteAsync(
            string.Join('\n', [AppendOnlyGuard.Schema, StreamVersionGuard.Procedure, .. parts.Sql]),
            cancellation
        );
    }

    /// <summary>
    /// Call this once the schema is today's. Unless the store is current already, the connection must also have
    /// excluded all servers.
    /// </summary>
    internal async Task UpgradeDataAsync(NpgsqlConnection turn, StoreVersion found, CancellationToken cancellation)
    {
        while (found.Format < StoreVersion.Current.Format)
        {
            found = found with { Format = found.Format + 1 };
            await using var step = await turn.BeginTransactionAsync(cancellation);
            await turn.ExecuteAsync(Steps.GetValueOrDefault(found.Format, "select"), cancellation);
            await found.WriteAsync(turn, cancellation);
            await step.CommitAsync(cancellation);
        }

        if (found.Projections < StoreVersion.Current.Projections)
        {
            await (found with { Projections = 0 }).WriteAsync(turn, cancellation);
            await ProjectionRebuild.ReplayAsync(store, cancellation);
            await StoreVersion.Current.WriteAsync(turn, cancellation);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Upgrading the store from version {Found} to {Current}. A large one takes a while."
    )]
    private partial void LogUpgrading(StoreVersion found, StoreVersion current);
}
