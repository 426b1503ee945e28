using System.Data;
using System.Security.Cryptography;
using System.Text.Json;
using JasperFx.Events;
using Npgsql;
using QorTrial.Store.Database;

namespace QorTrial.Application.Storage.Backups;

/// <summary>
/// Writes one snapshot of the whole store, while servers go on working. Tables are found in the catalogue, so none can
/// be forgotten.
/// </summary>
public static class StoreBackup
{
    /// <summary>
    /// Left out: the version, which the header has, and what Wolverine knows about the nodes that are running.
    /// </summary>
    private const string Tables = $"""
        select n.nspname::text, c.relname::text,
          (select json_object_agg(attname, format_type(atttypid, null) order by attnum)::text
           from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = '')
        from {BackupFormat.OwnRelations} and c.relkind = 'r'
          and c.relname not in ('{StoreVersion.Table}', 'wolverine_control_queue', 'wolverine_agent_restrictions') and not starts_with(c.relname, 'wolverine_node')
        order by 1, 2
        """;

    private const string Sequences = $"""
        select format('%I.%I', n.nspname, c.relname), pg_sequence_last_value(c.oid) from {BackupFormat.OwnRelations} and c.relkind = 'S' order by 1
        """;

    /// <summary>Gives the number of events in the backup.</summary>
    /// <exception cref="StoreException">The database holds no store that this program knows.</exception>
    public static async Task<long> WriteAsync(StoreSettings settings, Stream output, CancellationToken cancellation)
    {
        await using var connection = await ServerPresence.ConnectAsync(settings, cancellation);

        // Count as a running server, which keeps rebuilds and upgrades out. They truncate tables, and a snapshot does
        // not hide that.
        await ServerPresence.AnnounceAsync(connection, cancellation);
        await connection.ExecuteAsync(BackupFormat.SessionSettings, cancellation);
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        var version = await StoreVersion.ReadAsync(connection, cancellation)
            ?? throw new StoreException(
                "No server has used this database, so there is nothing to back up. Check --data or --db."
            );

        // A snapshot does not freeze sequences. Reading them after it has begun ensures that they are past every number
        // that it holds.
        var sequences = await connection
            .RowsAsync(Sequences, [], row => (Name: row.GetString(0), Last: row.GetFieldValue<long?>(1)), cancellation)
            .Where(sequence => sequence.Last is not null)
            .ToDictionaryAsync(
                sequence => sequence.Name,
                sequence => sequence.Last!.Value,
                cancellationToken: cancellation
            );

        using var checksum = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Write(string line) => output.Write(checksum.AddLine(line));

        Write(BackupFormat.Title);
        Write(
            JsonSerializer.Serialize(
                new BackupHeader(version, DateTimeOffset.UtcNow, connection.PostgreSqlVersion.ToString(), sequences),
                BackupFormat.Json
            )
        );
        foreach (var table in await connection.RowsAsync(Tables, [], TableOf, cancellation).ToListAsync(cancellation))
        {
            Write(JsonSerializer.Serialize(table, BackupFormat.Json));
            using var rows = await connection.BeginTextExportAsync(
                $"copy {table.WithColumns()} to stdout",
                cancellation
            );
            while (await rows.ReadLineAsync(cancellation) is { } row)
            {
                Write(row);
            }

            Write(BackupFormat.EndOfRows);
        }

        Write(checksum.LastLine());
        return await connection
            .RowsAsync(
                "select count(*) from mt_events where stream_id <> $1",
                [Tombstone.StreamKey],
                row => row.GetInt64(0),
                cancellation
            )
            .SingleAsync(cancellation);
    }

    private static BackupTable TableOf(NpgsqlDataReader row) =>
        new(
            row.GetString(0),
            row.GetString(1),
            JsonSerializer.Deserialize<OrderedDictionary<string, string>>(row.GetString(2))!
        );
}
