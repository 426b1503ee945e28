using NodaTime;
using NodaTime.Text;
using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Events;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Events;
using QorTrial.Store.Events;
using QorTrial.Trial.Reading;

namespace QorTrial.Application.Past;

internal sealed record IdCorrection(long Sequence, Instant RecordedAt, string Old, string New);

/// <summary>
/// Leads from the id that a participant had in the past to the one that finds them today. The old one may be free, or
/// someone else's.
/// </summary>
public sealed class IdHistory
{
    private readonly IReadOnlyList<IdCorrection> corrections;

    internal IdHistory(IReadOnlyList<IdCorrection> corrections) => this.corrections = corrections;

    public string PresentOf(string id, AsOf then) =>
        corrections
            .Where(correction => !then.Includes(correction.Sequence, correction.RecordedAt))
            .Aggregate(id, (held, correction) =>
                ParticipantId.Normalize(correction.Old) == ParticipantId.Normalize(held) ? correction.New : held
            );
}

/// <summary>Finds a study's corrections of ids, which are few, through the audit trail's index.</summary>
public sealed class IdCorrections(NpgsqlDataSource database, Freshness freshness)
{
    public async Task<IdHistory> ReadAsync(StudyScope scope, CancellationToken cancellation)
    {
        await freshness.WaitAsync(cancellation);
        var trail = TrailQuery.OfWholeStudy(database, scope.StudyId);
        trail.Where.Add(type => $"t.type = {type}", EventNames.Of(typeof(ParticipantIdCorrected)));
        return new(
            await trail
                .ReadAsync(oldestFirst: true, int.MaxValue, cancellation)
                .Select(found => CorrectionIn(found.Entry))
                .OrderBy(correction => correction.Sequence)
                .ToListAsync(cancellation)
        );
    }

    private static IdCorrection CorrectionIn(AuditEntry entry)
    {
        var id = ((ParticipantIdCorrected)entry.ReadFact()!).Participant;
        return new(entry.Sequence, InstantPattern.ExtendedIso.Parse(entry.RecordedAt).Value, id.Old, id.New);
    }
}
