using System.Globalization;
using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Trial.Reading;

namespace QorTrial.Application.Audit;

/// <summary>A participant's events, as they are stored.</summary>
public sealed class AuditQueries(NpgsqlDataSource database, ParticipantStreams participants)
{
    private readonly EventReader events = new(database, new(participants));

    public async Task<Outcome<Page<AuditEntry>>> HistoryAsync(
        StudyScope scope,
        string participant,
        Paging paging,
        CancellationToken cancellation
    )
    {
        var isCursorValid = long.TryParse(
            paging.After ?? "0",
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out var after
        );
        var found = await events.OfParticipantAsync(scope, participant, after, paging.Limit + 1, cancellation);
        return found.IsRefused ? found.Refusal
            : isCursorValid
                ? paging.Cut(found.Value, entry => entry.Version.ToString(CultureInfo.InvariantCulture), entry => entry)
            : Paging.BadCursor;
    }
}
