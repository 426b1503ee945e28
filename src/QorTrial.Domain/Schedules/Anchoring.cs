using NodaTime;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Schedules;

/// <summary>A visit as one protocol version defines it.</summary>
internal sealed record VisitInForce(Visit Visit, int Version);

/// <summary>Which visits a participant has, and the dates that they count from.</summary>
internal static class Anchoring
{
    /// <summary>Null while the anchor has no date.</summary>
    public static MilestoneDate? DateOf(Anchor anchor, Participant participant) =>
        anchor.Kind switch
        {
            AnchorKind.Milestone => participant.Milestones.GetValueOrDefault(anchor.Name),
            AnchorKind.Enrollment => Confirmed(participant.EnrolledOn),
            AnchorKind.Randomisation => Confirmed(participant.Randomisation?.When.On),
            _ => Confirmed(
                participant
                    .CurrentSubmissions.Where(form => form.Visit == anchor.Name)
                    .Min(form => (LocalDate?)form.Completed.On)
            ),
        };

    /// <summary>
    /// A window that closed before an amendment was adopted stays with the old version, and a visit that the amendment
    /// adds is left out if its window had closed by then.
    /// </summary>
    public static List<VisitInForce> VisitsOf(Study study, Participant participant)
    {
        var visits = new List<VisitInForce>();
        foreach (var (version, from) in participant.Adoptions)
        {
            bool Closed(Visit visit) =>
                DateOf(visit.Anchor, participant) is { Planned: false } anchor
                && (anchor.Date + visit.Offset).PlusDays(visit.LateDays) < from;

            var (before, protocol) = (visits, study.Version(version));
            visits = [.. before.Where(old => Closed(old.Visit) && protocol.FindVisit(old.Visit.Id) is null)];
            foreach (var visit in protocol.Visits)
            {
                var old = before.Find(candidate => candidate.Visit.Id == visit.Id);
                if (old is not null && (Closed(old.Visit) || Closed(visit)))
                {
                    visits.Add(old);
                }
                else if (!Closed(visit))
                {
                    visits.Add(new(visit, version));
                }
            }
        }

        return visits;
    }

    private static MilestoneDate? Confirmed(LocalDate? date) => date is { } known ? new(known, Planned: false) : null;
}
