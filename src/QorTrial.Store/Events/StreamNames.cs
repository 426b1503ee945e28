using Marten;
using Npgsql;
using QorTrial.Store.Database;

namespace QorTrial.Store.Events;

/// <summary>Finds streams by their names, which are paths such as <c>kind/id/part</c>.</summary>
internal static class StreamNames
{
    public static IAsyncEnumerable<string> InAsync(
        NpgsqlConnection connection,
        StreamSet streams,
        CancellationToken cancellation
    )
    {
        var where = streams.Where("id");
        return connection.RowsAsync(
            $"select id from mt_streams where {where.Sql}",
            where.Values,
            row => row.GetString(0),
            cancellation
        );
    }

    public static async Task<bool> AnyAsync(IQuerySession session, string prefix) =>
        (
            await session.QueryAsync<bool>("select exists (select from mt_streams where starts_with(id, ?))", prefix)
        ).Single();

    /// <summary>The ids of the streams that are named <c>kind/id</c>, in order.</summary>
    /// <param name="kind">
    /// One of our own words. It is written into the SQL, so that the index on names can be used.
    /// </param>
    public static Task<IReadOnlyList<string>> IdsAsync(
        IQuerySession session,
        string kind,
        CancellationToken cancellation = default
    ) =>
        session.QueryAsync<string>(
            $"select split_part(id, '/', 2) from mt_streams where id ~ '^{kind}/[^/]+$' order by id",
            cancellation
        );

    /// <summary>
    /// As <see cref="IdsAsync"/>, with the ids that have only streams below <c>kind/id</c>, as after damage.
    /// </summary>
    public static IAsyncEnumerable<string> EveryIdAsync(
        NpgsqlDataSource database,
        string kind,
        CancellationToken cancellation
    ) =>
        database.RowsAsync(
            "select distinct split_part(id, '/', 2) from mt_streams where starts_with(id, $1) order by 1",
            [$"{kind}/"],
            row => row.GetString(0),
            cancellation
        );

    /// <summary>A page of the streams with that prefix, sorted by their first event.</summary>
    /// <param name="sortKey">SQL over that event's <c>data</c>, which gives a text in lower case.</param>
    /// <param name="after">The sort key that the page follows, in any letter case.</param>
    public static Task<IReadOnlyList<string>> ByFirstEventAsync(
        IQuerySession session,
        string prefix,
        string sortKey,
        string after,
        int most
    ) =>
        session.QueryAsync<string>(
            $"""
            select s.id from mt_streams s join mt_events e on e.stream_id = s.id and e.version = 1
            where starts_with(s.id, ?) and {sortKey} > lower(?) order by {sortKey} limit ?
            """,
            prefix,
            after,
            most
        );

    /// <summary>A page of the streams with that prefix which have an event that meets the condition, by name.</summary>
    /// <param name="condition">
    /// SQL over the event's <c>type</c> and <c>data</c>, with one <c>?</c> for the value.
    /// </param>
    public static Task<IReadOnlyList<string>> WithEventAsync(
        IQuerySession session,
        string prefix,
        string after,
        string condition,
        string value,
        int most,
        CancellationToken cancellation
    ) =>
        session.QueryAsync<string>(
            $"""
            select distinct e.stream_id from mt_events e
            where starts_with(e.stream_id, ?) and e.stream_id > ? and {condition} order by e.stream_id limit ?
            """,
            cancellation,
            prefix,
            after,
            value,
            most
        );
}
