using Npgsql;
using QorTrial.Application.Audit;
using QorTrial.Store.Database;

namespace QorTrial.Store.Events;

/// <summary>An event, with the columns beside it that no hash covers.</summary>
/// <param name="IsHidden">True if one of them makes Marten skip the event, or read other data than the entry's.</param>
/// <param name="DotNetType">The full name of the type that Marten would read it as, without the assembly.</param>
internal sealed record CheckedRow(AuditEntry Entry, bool IsHidden, string DotNetType);

/// <summary>
/// Reads what a verification needs beyond the events themselves: the ways in which Marten's tables could hide them.
/// </summary>
internal static class RowChecks
{
    /// <summary>In the order of their sequence.</summary>
    public static IAsyncEnumerable<CheckedRow> EveryEventAsync(
        NpgsqlDataSource database,
        StreamSet streams,
        CancellationToken cancellation
    )
    {
        var where = streams.Where();
        return database.RowsAsync(
            $"""
            select {EventRows.Columns},
              (e.is_archived or s.is_archived or e.tenant_id <> '*DEFAULT*' or e.bdata is not null) is not false, e.mt_dotnet_type
            from mt_events e left join mt_streams s on s.id = e.stream_id where {where.Sql} order by e.seq_id
            """,
            where.Values,
            row => new CheckedRow(
                EventRows.Read(row),
                row.GetBoolean(7),
                row.TextOrNull(8)?.Split(',')[0].Trim() ?? ""
            ),
            cancellation
        );
    }

    /// <summary>The streams whose last event does not have the version that Marten has recorded for them.</summary>
    public static IAsyncEnumerable<(string Stream, long Recorded, long Reached)> CutStreamsAsync(
        NpgsqlDataSource database,
        StreamSet streams,
        CancellationToken cancellation
    )
    {
        var where = streams.Where("s.id");
        return database.RowsAsync(
            $"""
            select s.id, coalesce(s.version, 0), reached
            from mt_streams s, lateral (select coalesce(max(version), 0) reached from mt_events where stream_id = s.id) e
            where {where.Sql} and s.version is distinct from reached
            """,
            where.Values,
            row => (row.GetString(0), row.GetInt64(1), row.GetInt64(2)),
            cancellation
        );
    }
}
