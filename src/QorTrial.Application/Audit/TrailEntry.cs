using NodaTime;
using NodaTime.Text;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Audit;

/// <summary>One event as people read it. All of it is plain text, and may hold what users typed.</summary>
/// <param name="SiteTime">
/// The recording time at <paramref name="Site"/>, with its offset. Null when the event concerns no site.
/// </param>
/// <param name="Participant">Their id when the event was recorded.</param>
/// <param name="Changes">Each value that the event set or changed, old and new.</param>
public sealed record TrailEntry(
    long Sequence,
    string Stream,
    long Version,
    string Type,
    string Actor,
    Instant RecordedAt,
    string? SiteTime,
    string? Site,
    string? Participant,
    string Sentence,
    IReadOnlyList<ValueChange> Changes,
    string? Reason,
    IReadOnlyList<RedactableText> Redactable
)
{
    internal static TrailEntry Of(AuditEntry entry, Study? study, string? site, string? participant)
    {
        var zone = site is null ? null : study?.Latest.FindSite(site)?.TimeZone;
        var (told, at) = (
            Narration.Of(entry, zone ?? DateTimeZone.Utc, study).WithSourceOf(entry),
            InstantPattern.ExtendedIso.Parse(entry.RecordedAt).Value
        );
        return new(
            entry.Sequence,
            entry.Stream,
            entry.Version,
            entry.Type,
            entry.Actor,
            at,
            zone is null ? null : Narration.Local(at, zone),
            site,
            participant,
            told.Sentence,
            told.Changes,
            told.Reason,
            study is null ? [] : [.. RedactableText.In(entry, study)]
        );
    }
}
