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
            .. old.AllVisits.SelectMany(visit => OfVisit(visit, next.FindVisit(visit.Id))),
            .. old
                .Instruments.Keys.Intersect(next.Instruments.Keys)
                .Where(id => !old.Instruments[id].IsForm && !next.Instruments[id].IsForm)
                .Where(id => old.Instruments[id].Digest != next.Instruments[id].Digest)
                .Select(id => OfInstrument(id, next.Instruments[id])),
            .. old.Instruments.Values.SelectMany(form => OfForm(form, next.Instruments.GetValueOrDefault(form.Id))),
            .. OfRandomisation(old, next),
            .. old.Fields.SelectMany(field => OfField(field.Item, next.FindField(field.Name)?.Item)),
            .. old
                .MissingReasons.Select(reason => reason.Id)
                .Except(next.MissingReasons.Select(reason => reason.Id))
                .Select(id => new Loss("missingReasons", $"drops the reason {id}", participant =>
                    participant.MissingFields.Values.Contains(id)
                    || AnyForm(form => form.Missing.Values.Contains(id))(participant)
                )),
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

    /// <summary>
    /// In a double-blind study everyone who is randomised counts as being in every arm. The refusal would otherwise
    /// tell a manager who is in the one that they drop.
    /// </summary>
    private static IEnumerable<Loss> OfRandomisation(Protocol old, Protocol next) =>
        old.Randomisation?.IsSameAs(next.Randomisation) == false
            ?
            [
                new("randomisation", "changes the method, the strata or the blinding", participant =>
                    participant.Randomisation is not null
                ),
            ]
            : old
                .Arms.Where(arm => next.FindArm(arm.Id) is null)
                .Select(arm => new Loss(
                    "arms",
                    $"drops the arm {arm.Id} instead of keeping it with 'closed: true'",
                    participant => participant.Randomisation is { } drawn && (drawn.Arm ?? arm.Id) == arm.Id
                ));

    private static IEnumerable<Loss> OfVisit(Visit old, Visit? next) =>
        next is null ? [new("visits", $"drops the visit {old.Id}", AnyForm(form => form.Visit == old.Id))]
        : old.IsUnscheduled != next.IsUnscheduled
            ? [new("visits", $"changes whether {old.Id} is unscheduled", AnyForm(form => form.Visit == old.Id))]
        : old
            .Instruments.Except(next.Instruments)
            .Select(id => new Loss(
                "visits",
                $"drops {id} from the visit {old.Id}",
                AnyForm(form => (form.Visit, form.Instrument) == (old.Id, id))
            ));

    private static Loss OfInstrument(string id, Instrument next) =>
        new(
            "instruments",
            $"drops an item, a code or a scale of {id}",
            AnyForm(form =>
                form.Instrument == id
                && (
                    form.Answers.Any(answer => next.FindItem(answer.Key)?.Allows(answer.Value) != true)
                    || form.Missing.Keys.Any(item => next.FindItem(item) is null)
                    || form.Scores.Keys.Except(next.Scales.Select(scale => scale.Id)).Any()
                )
            )
        );

    /// <summary>A form that is dropped from a visit is that visit's loss.</summary>
    private static IEnumerable<Loss> OfForm(Instrument old, Instrument? next)
    {
        Loss Of(string what, Func<Submission, bool> lost) =>
            new("forms", what, AnyForm(form => form.Instrument == old.Id && lost(form)));

        return next is null ? (old.IsLog ? [Of($"drops the log {old.Id}", _ => true)] : [])
            : (old.IsForm, old.IsLog) != (next.IsForm, next.IsLog)
                ? [Of($"changes whether {old.Id} is a questionnaire, a form or a log", _ => true)]
            : !old.IsForm ? []
            : old
                .Items.Select(item => ItemChange.Of(item, next.FindItem(item.Id), "item", $"{item.Id} of {old.Id}"))
                .OfType<ItemChange>()
                .Select(change => Of(change.What, change.Orphans));
    }

    private static IEnumerable<Loss> OfField(Item old, Item? next) =>
        ItemChange.Of(old, next, "field", old.Id) is { } change
            ? [new("fields", change.What, participant => change.Orphans(participant.FieldsAsForm()))]
            : [];

    /// <summary>A superseded form is true data too.</summary>
    private static Func<Participant, bool> AnyForm(Func<Submission, bool> lost) =>
        participant => participant.Submissions.Exists(form => form.State != SubmissionState.Voided && lost(form));
}
