using System.Globalization;
using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Application.Reading;
using QorTrial.Application.Views;
using QorTrial.Domain;

namespace QorTrial.Application.Audit;

/// <summary>A participant's events, as they are stored.</summary>
public sealed class AuditQueries(NpgsqlDataSource database, ParticipantStreams participants)
{
    private readonly ParticipantReader reader = new(participants);

    private const string History = $"select {EventRows.Columns} from mt_events e where e.stream_id = $1 and e.version > $2 order by e.version limit $3";

    public async Task<Outcome<Page<AuditEntry>>> HistoryAsync(StudyScope scope, string participant, Paging paging, CancellationToken cancellation)
    {
        var found = await reader.FindAsync(scope, participant, cancellation);
        if (found.IsRefused)
        {
            return found.Refusal;
        }

        if (!long.TryParse(paging.After ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out var after))
        {
            return Paging.BadCursor;
        }

        var entries = await database.RowsAsync(History, [found.Value.Head.Stream, after, paging.Limit + 1], EventRows.Read, cancellation).ToListAsync(cancellation);
        return paging.Cut(entries, entry => entry.Version.ToString(CultureInfo.InvariantCulture), entry => entry);
    }
}
