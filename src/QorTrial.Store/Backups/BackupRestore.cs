using Npgsql;
using QorTrial.Application;
using QorTrial.Application.Storage;
using QorTrial.Application.Storage.Backups;
using QorTrial.Store.Database;
using Wolverine.Persistence.Durability;

namespace QorTrial.Store.Backups;

/// <summary>
/// Fills an empty database from a backup of this or an earlier QorTrial. The database ends up either whole or empty
/// again.
/// </summary>
internal sealed class BackupRestore(StoreSettings settings, StoreMigration migration, IMessageStore messages)
{
    /// <summary>
    /// Run this only on a database that has the restore's marker table. That database was empty, so everything in it
    /// came from the restore.
    /// </summary>
    private const string Erase = $"""
        do $$
        declare statement text;
        begin
          for statement in
            select format('drop %s if exists %I.%I cascade', case c.relkind when 'r' then 'table' else 'sequence' end, n.nspname, c.relname) from {BackupFormat.OwnRelations}
            union all
            select format('drop routine if exists %s cascade', oid::regprocedure) from pg_proc where pronamespace = 'public'::regnamespace and proname ~ '^(mt|qortrial)_'
          loop
            execute statement;
          end loop;
          drop schema if exists wolverine, qortrial_demo cascade;
        end $$
        """;

    /// <summary>Reads the whole file, and touches no database.</summary>
    /// <exception cref="StoreException">It is no backup, is damaged, or is newer than this program.</exception>
    public static BackupHeader Inspect(Stream file, CancellationToken cancellation)
    {
        using var backup = new BackupReader(file);
        while (backup.NextTable() is not null)
        {
            while (backup.NextRow() is not null)
            {
                cancellation.ThrowIfCancellationRequested();
            }
        }

        return backup.Header;
    }

    /// <param name="shouldKeep">
    /// Is asked once the rows are loaded. If it says no, the database is emptied again.
    /// </param>
    /// <exception cref="StoreException">The database is not empty.</exception>
    public async Task RunAsync(Stream file, Func<Task<bool>> shouldKeep, CancellationToken cancellation)
    {
        using var backup = new BackupReader(file);
        await using var turn = await migration.TakeTurnAsync(cancellation);
        await ClaimAsync(turn, cancellation);
        var kept = false;
        try
        {
            await migration.ApplySchemaAsync(turn, tables: true, cancellation);
            await messages.Admin.MigrateAsync();
            await BackupLoad.RunAsync(settings, backup, cancellation);
            if (await shouldKeep())
            {
                await migration.UpgradeDataAsync(turn, backup.Header.Store, cancellation);
                await turn.ExecuteAsync($"drop table {StoreVersion.RestoreMark}", cancellation);
                kept = true;
            }
        }
        finally
        {
            // If the erasing fails too, the marker table stays, and servers refuse to start on the half-restored
            // database.
            await (kept ? Task.CompletedTask : turn.ExecuteAsync(Erase, CancellationToken.None)).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
        }
    }

    private static async Task ClaimAsync(NpgsqlConnection turn, CancellationToken cancellation)
    {
        if (await turn.HasTableAsync(StoreVersion.RestoreMark, cancellation))
        {
            await turn.ExecuteAsync(Erase, cancellation);
        }

        if (
            await turn.RowsAsync($"select 1 from {BackupFormat.OwnRelations} limit 1", [], _ => 0, cancellation)
                .AnyAsync(cancellation) || !await ServerPresence.TryExcludeAsync(turn, cancellation)
        )
        {
            throw new StoreException(
                "This database is not empty, and a restore overwrites nothing. "
                    + "Name a new folder with --data, or an empty database with --db."
            );
        }

        await turn.ExecuteAsync($"create table {StoreVersion.RestoreMark} ()", cancellation);
    }
}
