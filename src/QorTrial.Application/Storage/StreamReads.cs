using System.Runtime.CompilerServices;
using JasperFx.Events;
using Marten;
using Marten.Internal;
using Npgsql;
using Weasel.Storage;

namespace QorTrial.Application.Storage;

/// <summary>Reads that Marten's <c>FetchStreamAsync</c> would need several statements for. Marten still makes the events, so upcasters apply.</summary>
internal static class StreamReads
{
    /// <summary>The events of each stream, in order.</summary>
    /// <param name="before">Keeps only those with a lower sequence.</param>
    public static async Task<ILookup<string, IEvent>> ManyAsync(IQuerySession session, string[] streams, CancellationToken cancellation, long before = long.MaxValue)
    {
        // With the sum, the query can only be answered from the index on streams.
        return ByStream(streams.Length == 0 ? [] : await session.QueryAsync<IEvent>("where stream_id = any(?) and seq_id + 0 < ?", cancellation, streams, before));
    }

    /// <summary>The events, in order, of each participant who has one of those <see cref="Participants.ParticipantKey"/>s.</summary>
    /// <remarks>The innermost select hides how many they are, so that PostgreSQL keeps one plan. Planning would cost as much as reading.</remarks>
    public static async Task<ILookup<string, IEvent>> OfParticipantsAsync(IQuerySession session, string study, string[] keyIds, CancellationToken cancellation) =>
        ByStream(await session.QueryAsync<IEvent>(
            "where stream_id = any(array(select ? || (k.data ->> 'key') from mt_doc_participant_key k where k.id = any((select ?)::text[])))",
            cancellation, Streams.OfParticipant(study, ""), keyIds));

    /// <summary>Each participant's events, by id and then by version. They are read as they are taken, so the connection is busy until the last.</summary>
    public static async IAsyncEnumerable<List<IEvent>> OfStudyAsync(
        IDocumentStore store, string study, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using var session = store.QuerySession();
        await using var connection = store.Storage.Database.CreateConnection();
        await connection.OpenAsync(cancellation);
        var storage = ((IMartenSession)session).EventStorage();

        // The offset keeps this a look-up for each participant, so that the first rows come before the last are read.
        var sql = $"""
            select {string.Join(", ", storage.SelectFields())}
            from (select min(id) participant, data ->> 'key' key from mt_doc_participant_key where starts_with(id, $1) group by 2 order by 1) k,
              lateral (select * from mt_events where stream_id = $2 || k.key offset 0) d
            order by k.participant, d.version
            """;
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0, Parameters = { new() { Value = $"{study}/" }, new() { Value = Streams.OfParticipant(study, "") } } };
        await using var rows = await command.ExecuteReaderAsync(cancellation);
        List<IEvent> stream = [];
        while (await rows.ReadAsync(cancellation))
        {
            var next = await ((ISelector<IEvent>)storage).ResolveAsync(rows, cancellation);
            if (stream is [var first, ..] && first.StreamKey != next.StreamKey)
            {
                yield return stream;
                stream = [];
            }

            stream.Add(next);
        }

        if (stream.Count > 0)
        {
            yield return stream;
        }
    }

    private static ILookup<string, IEvent> ByStream(IEnumerable<IEvent> events) => events.OrderBy(stored => stored.Version).ToLookup(stored => stored.StreamKey!);
}
