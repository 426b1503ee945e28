using Npgsql;
using QorTrial.Application;
using QorTrial.Application.Storage.Backups;
using QorTrial.Store.Database;
using QorTrial.Store.Messaging;

namespace QorTrial.Store.Backups;

/// <summary>Copies a backup's rows into today's empty schema, in one transaction.</summary>
internal static class BackupLoad
{
    /// <summary>
    /// Foreign keys are dropped before the load and added again after it, so that the tables can be loaded in any
    /// order.
    /// </summary>
    private const string ForeignKeys = $"""
        select format('alter table %s drop constraint %I', conrelid::regclass, conname),
          format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
        from pg_constraint where contype = 'f' and conrelid in (select c.oid from {BackupFormat.OwnRelations})
        """;

    /// <summary>
    /// PostgreSQL itself looks the type up and quotes the column's name, so that no text of the file becomes SQL.
    /// </summary>
    private const string AddColumn =
        "select format('alter table %s add column if not exists %I %s', $1, $2, coalesce(to_regtype($3), "
        + "'text'::regtype))";

    public static async Task RunAsync(StoreSettings settings, BackupReader backup, CancellationToken cancellation)
    {
        await using var connection = await ServerPresence.ConnectAsync(settings, cancellation);
        await connection.ExecuteAsync(BackupFormat.SessionSettings, cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        var keys = await connection
            .RowsAsync(ForeignKeys, [], row => (Drop: row.GetString(0), Add: row.GetString(1)), cancellation)
            .ToListAsync(cancellation);
        await connection.ExecuteAsync(string.Join(';', keys.Select(key => key.Drop)), cancellation);
        while (backup.NextTable() is { } table)
        {
            await MakeRoomAsync(connection, table, cancellation);
            await using var rows = await connection.BeginTextImportAsync(
                $"copy {table.WithColumns()} from stdin",
                cancellation
            );
            while (backup.NextRow() is { } row)
            {
                await rows.WriteAsync($"{row}\n".AsMemory(), cancellation);
            }
        }

        await connection.ExecuteAsync(string.Join(';', keys.Select(key => key.Add)), cancellation);
        foreach (var (name, last) in backup.Header.Sequences)
        {
            await connection
                .RowsAsync("select setval(to_regclass($1), $2)", [name, last], _ => 0, cancellation)
                .SingleAsync(cancellation);
        }

        // The messages' owners were nodes of the database that was backed up. Clearing them lets this database's nodes
        // take the messages.
        await connection.ExecuteAsync(
            $"update {StrandedMessages.Inbox} set owner_id = 0 where owner_id <> 0; "
                + "update wolverine.wolverine_outgoing_envelopes set owner_id = 0; analyze mt_events, mt_streams",
            cancellation
        );
        await backup.Header.Store.WriteAsync(connection, cancellation);
        await transaction.CommitAsync(cancellation);
    }

    /// <summary>A table or column that today's schema lacks is kept, as an upgrade in place would find it.</summary>
    private static async Task MakeRoomAsync(
        NpgsqlConnection connection,
        BackupTable table,
        CancellationToken cancellation
    )
    {
        await connection.ExecuteAsync(
            $"create schema if not exists {BackupTable.Quote(table.Schema)}; "
                + $"create table if not exists {table.Quoted()} ()",
            cancellation
        );
        var present = await connection
            .RowsAsync(
                "select attname::text from pg_attribute where attrelid = $1::regclass",
                [table.Quoted()],
                row => row.GetString(0),
                cancellation
            )
            .ToListAsync(cancellation);
        foreach (var name in table.Columns.Keys.Except(present))
        {
            var add = await connection
                .RowsAsync(
                    AddColumn,
                    [table.Quoted(), name, table.Columns[name]],
                    row => row.GetString(0),
                    cancellation
                )
                .SingleAsync(cancellation);
            await connection.ExecuteAsync(add, cancellation);
        }
    }
}
