using System.Runtime.CompilerServices;
using JasperFx.Events;
using Marten;
using Marten.Internal;
using Npgsql;
using QorTrial.Store.Database;
using Weasel.Storage;

namespace QorTrial.Store.Events;

/// <summary>
/// Reads streams through a table of documents that lead to them. Each document has an <c>id</c> by which it is looked
/// up, and a <c>key</c> which ends its stream's name.
/// </summary>
/// <param name="idPrefix">How the ids of the wanted documents start.</param>
/// <param name="streamPrefix">What stands before the key in a stream's name.</param>
internal sealed class StreamIndex(DocumentTable table, string idPrefix, string streamPrefix)
{
    /// <summary>The events, in order, of each stream that one of those documents leads to.</summary>
    public async Task<ILookup<string, IEvent>> ReadAsync(
        IQuerySession session,
        string[] ids,
        CancellationToken cancellation
    )
    {
        // The innermost select hides the number of ids from PostgreSQL, which then keeps one plan. Planning each time
        // would cost as much as reading.
        return StreamReads.ByStream(
            await session.QueryAsync<IEvent>(
                $"where stream_id = any(array(select ? || (k.data ->> 'key') from {table.Name} k where k.id = "
                    + "any((select ?)::text[])))",
                cancellation,
                streamPrefix,
                ids
            )
        );
    }

    /// <summary>The keys of all the documents, in the order of their ids.</summary>
    public Task<IReadOnlyList<string>> KeysAsync(IQuerySession session, CancellationToken cancellation) =>
        session.QueryAsync<string>(
            $"select data ->> 'key' from {table.Name} where starts_with(id, ?) order by id",
            cancellation,
            idPrefix
        );

    /// <summary>The ids that go on with that text after their common start, without that start.</summary>
    public async Task<IEnumerable<string>> IdsAsync(
        IQuerySession session,
        string start,
        CancellationToken cancellation
    ) =>
        (
            await session.QueryAsync<string>(
                $"select id from {table.Name} where starts_with(id, ?)",
                cancellation,
                idPrefix + start
            )
        ).Select(id => id[idPrefix.Length..]);

    /// <summary>The streams that a document leads to, and that do not exist.</summary>
    public IAsyncEnumerable<string> MissingStreamsAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.RowsAsync(
            $"""
            select stream from {table.Name} k, concat($2::text, k.data ->> 'key') stream
            where starts_with(k.id, $1) and not exists (select from mt_streams where id = stream)
            """,
            [idPrefix, streamPrefix],
            row => row.GetString(0),
            cancellation
        );

    /// <summary>
    /// Each stream's events, in the order of the documents' ids. They are read as they are taken, so a connection is
    /// busy until the last.
    /// </summary>
    public async IAsyncEnumerable<List<IEvent>> ReadAllAsync(
        IDocumentStore store,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await using var session = store.QuerySession();
        await using var connection = store.Storage.Database.CreateConnection();
        await connection.OpenAsync(cancellation);
        var storage = ((IMartenSession)session).EventStorage();

        // "offset 0" makes PostgreSQL look up each stream in turn, so that the first rows arrive before the last have
        // been read.
        var sql = $"""
            select {string.Join(", ", storage.SelectFields())}
            from (select min(id) first_id, data ->> 'key' key from {table.Name} where starts_with(id, $1) group by 2 order by 1) k,
              lateral (select * from mt_events where stream_id = $2 || k.key offset 0) d
            order by k.first_id, d.version
            """;
        await using var command = new NpgsqlCommand(sql, connection)
        {
            CommandTimeout = 0,
            Parameters =
            {
                new() { Value = idPrefix },
                new() { Value = streamPrefix },
            },
        };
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
}
