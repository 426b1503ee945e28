using Marten;
using NodaTime;
using Npgsql;
using QorTrial.Store.Database;

namespace QorTrial.Store.Events;

/// <summary>The numbers that order the events of all streams. They have gaps.</summary>
internal static class EventSequence
{
    public static ValueTask<long> NewestAsync(NpgsqlDataSource database, CancellationToken cancellation) =>
        database
            .RowsAsync("select max(seq_id) from mt_events", [], row => row.GetInt64(0), cancellation)
            .SingleAsync(cancellation);

    /// <summary>
    /// When that event was recorded or, for a gap, the one before it. Null if the sequence lies outside the history.
    /// </summary>
    public static async Task<Instant?> RecordedAtAsync(
        IQuerySession session,
        long sequence,
        CancellationToken cancellation
    )
    {
        var found = await session.QueryAsync<DateTimeOffset>(
            "select timestamp from mt_events where seq_id <= ? and ? <= (select max(seq_id) from mt_events) order "
                + "by seq_id desc limit 1",
            cancellation,
            sequence,
            sequence
        );
        return found is [var recordedAt] ? Instant.FromDateTimeOffset(recordedAt) : null;
    }
}
