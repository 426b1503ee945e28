using JasperFx.Events;
using Marten;

namespace QorTrial.Store.Events;

/// <summary>
/// Reads that Marten's <c>FetchStreamAsync</c> would need several statements for. Marten still makes the events, so
/// upcasters apply.
/// </summary>
internal static class StreamReads
{
    /// <summary>The events of each stream, in order.</summary>
    /// <param name="before">Keeps only those with a lower sequence.</param>
    public static async Task<ILookup<string, IEvent>> ManyAsync(
        IQuerySession session,
        string[] streams,
        CancellationToken cancellation,
        long before = long.MaxValue
    )
    {
        // "+ 0" keeps PostgreSQL from scanning the index on sequences, so it uses the one on streams.
        return ByStream(
            streams.Length == 0
                ? []
                : await session.QueryAsync<IEvent>(
                    "where stream_id = any(?) and seq_id + 0 < ?",
                    cancellation,
                    streams,
                    before
                )
        );
    }

    public static ILookup<string, IEvent> ByStream(IEnumerable<IEvent> events) =>
        events.OrderBy(stored => stored.Version).ToLookup(stored => stored.StreamKey!);
}
