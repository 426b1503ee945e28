using System.Diagnostics;
using Npgsql;
using QorTrial.Store.Database;

namespace QorTrial.Store.Events;

/// <summary>
/// Waits for the transactions that have drawn a sequence number and not yet ended, since they may still fill a gap in
/// the history. Each holds a lock on the sequence until it ends, so PostgreSQL's list of locks names exactly those.
/// Reading that list delays no writer.
/// </summary>
internal static class OpenWrites
{
    private const string Writers = """
        select virtualtransaction from pg_locks
        where relation = 'mt_events_sequence'::regclass and mode = 'RowExclusiveLock' and database = (select oid from pg_database where datname = current_database())
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>
    /// True when every sequence drawn before the call is committed, or will never be. False if that takes too long.
    /// </summary>
    public static async Task<bool> WaitAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        ValueTask<HashSet<string>> WritersAsync() =>
            database.RowsAsync(Writers, [], row => row.GetString(0), cancellation).ToHashSetAsync(null, cancellation);

        var started = Stopwatch.GetTimestamp();
        var open = await WritersAsync();
        while (open.Count > 0 && Stopwatch.GetElapsedTime(started) < Patience)
        {
            await Task.Delay(10, cancellation);
            open.IntersectWith(await WritersAsync());
        }

        return open.Count == 0;
    }
}
