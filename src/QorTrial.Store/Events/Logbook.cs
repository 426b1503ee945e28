using Marten;
using NodaTime;
using Npgsql;
using QorTrial.Application.Storage;
using QorTrial.Store.Database;
using QorTrial.Store.Events;

namespace QorTrial.Application.Audit;

/// <summary>
/// Appends to streams that serve as logs. No decision rests on their events, so it reads only the last one, to continue
/// the chain.
/// </summary>
public sealed class Logbook(IDocumentStore store, NpgsqlDataSource database, Ledger ledger)
{
    private const int MostAttempts = 20;
    private readonly KeyedLocks streams = new();

    /// <summary>Commits the event by itself, and gives its version and sequence.</summary>
    internal async Task<(long Version, long Sequence)> AppendAsync(
        string stream,
        string actor,
        object fact,
        CancellationToken cancellation
    )
    {
        using var turn = await streams.EnterAsync(stream, cancellation);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await using var session = store.LightweightSession();
                var head = ledger.Append(session, await HeadAsync(stream, cancellation), actor, [fact]);
                await session.SaveChangesAsync(CancellationToken.None);
                return (head.Version, await SequenceOfAsync(head, cancellation));
            }
            catch (Exception failure) when (attempt < MostAttempts && MessagingConfiguration.IsWriteConflict(failure))
            {
                // Another node has just written to the stream, so read its head again and retry.
            }
        }
    }

    internal async Task<StreamHead> HeadAsync(string stream, CancellationToken cancellation) =>
        await database
            .RowsAsync(
                $"select version, headers ->> '{Chain.HashHeader}', "
                    + "timestamp from mt_events where stream_id = $1 order by version desc limit 1",
                [stream],
                row => new StreamHead(
                    stream,
                    row.GetInt64(0),
                    row.TextOrNull(1) ?? Chain.Start,
                    Instant.FromDateTimeOffset(row.GetFieldValue<DateTimeOffset>(2))
                ),
                cancellation
            )
            .SingleOrDefaultAsync(cancellation)
        ?? StreamHead.Empty(stream);

    internal ValueTask<long> SequenceOfAsync(StreamHead head, CancellationToken cancellation) =>
        database
            .RowsAsync(
                "select seq_id from mt_events where stream_id = $1 and version = $2",
                [head.Stream, head.Version],
                row => row.GetInt64(0),
                cancellation
            )
            .SingleAsync(cancellation);
}
