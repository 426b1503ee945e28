using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Studies;

/// <summary>A change between two protocol versions that leaves some stored data with no place or meaning.</summary>
/// <param name="Key">The part of the protocol file that changes.</param>
/// <param name="Affects">Whether a participant has such data.</param>
internal sealed record Loss(string Key, string What, Func<Participant, bool> Affects)
{
    public static IEnumerable<Loss> OfSites(Protocol old, Protocol next) =>
        old
            .Sites.Where(site => next.FindSite(site.Id)?.TimeZone.Id != site.TimeZone.Id)
            .Select(site => new Loss(
                "sites",
                next.FindSite(site.Id) is null ? $"drops the site {site.Id}" : $"changes the time zone of {site.Id}",
                participant =>
                    participant.Placements.Exists(placement => placement.Site == site.Id)
                    || participant.Deviations.Exists(deviation => deviation.Finding.Site == site.Id)
            ));

    public static IEnumerable<Loss> Between(Protocol old, Protocol next) =>
        [
            .. old.Visits.SelectMany(visit => OfVisit(visit, next.FindVisit(visit.Id))),
            .. old
                .Instruments.Keys.Intersect(next.Instruments.Keys)
                .Where(id => old.Instruments[id].Digest != next.Instruments[id].Digest)
                .Select(id => OfInstrument(id, next.Instruments[id])),
            .. old.Fields.SelectMany(field => OfField(field, next.FindField(field.Name))),
            .. old
                .Milestones.Except(next.Milestones)
                .Select(name => new Loss("milestones", $"drops the milestone {name}", participant =>
                    participant.Milestones.ContainsKey(name)
                )),
            .. old
                .WithdrawalReasons.Select(reason => reason.Id)
                .Except(next.WithdrawalReasons.Select(reason => reason.Id))
                .Select(id => new Loss("withdrawalReasons", $"drops the withdrawal reason {id}", participant =>
                    participant.Withdrawals.Exists(withdrawal => withdrawal.Reason == id)
                )),
        ];

    private static IEnumerable<Loss> OfVisit(Visit old, Visit? next) =>
        next is null
            ? [new("visits", $"drops the visit {old.Id}", AnyForm(form => form.Visit == old.Id))]
            : old
                .Instruments.Except(next.Instruments)
                .Select(id => new Loss(
                    "visits",
                    $"drops {id} from the visit {old.Id}",
                    AnyForm(form => form.Form == new Schedules.FormId(old.Id, id))
                ));

    private static Loss OfInstrument(string id, Instrument next) =>
        new(
            "instruments",
            $"drops an item, a code or a scale of {id}",
            AnyForm(form =>
                form.Instrument == id
                && (
                    form.Answers.Any(answer => next.FindItem(answer.Key)?.Allows(answer.Value) != true)
                    || form.Scores.Keys.Except(next.Scales.Select(scale => scale.Id)).Any()
                )
            )
        );

    private static IEnumerable<Loss> OfField(Field old, Field? next)
    {
        Loss Of(string what, Func<FieldValue, bool> lost) =>
            new("fields", what, participant => participant.Fields.TryGetValue(old.Name, out var value) && lost(value));

        return next is null ? [Of($"drops the field {old.Name}", _ => true)]
            : old.Unit is not null && next.Unit is not null && old.Unit != next.Unit
                ? [Of($"changes the unit of {old.Name}", _ => true)]
            : (old.Type, old.Min, old.Max) == (next.Type, next.Min, next.Max) && !old.Options.Except(next.Options).Any()
                ? []
            : [Of($"no longer allows recorded values of {old.Name}", value => next.FaultOf(value) is not null)];
    }

    /// <summary>A superseded form is true data too.</summary>
    private static Func<Participant, bool> AnyForm(Func<Submission, bool> lost) =>
        participant => participant.Submissions.Exists(form => form.State != SubmissionState.Voided && lost(form));
}
