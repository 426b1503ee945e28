using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Imports.Rows;

/// <summary>
/// A participant's screening, enrollment, milestones and withdrawal. A blank says nothing, and so erases nothing.
/// </summary>
internal sealed record EntryRow(
    int Row,
    string Participant,
    string? Site,
    LocalDate? ScreenedOn,
    LocalDate? ConsentedOn,
    LocalDate? EnrolledOn
) : ImportRow(Row, Participant)
{
    public required RowValues Fields { get; init; }

    public override RowValues Values => Fields;

    public IReadOnlyList<(string Name, MilestoneDate Date)> Milestones { get; init; } = [];

    public GivenWithdrawal? Withdrawal { get; init; }

    /// <summary>The file says that the enrollment stands although a criterion is not met.</summary>
    public bool EnrolledIneligible { get; init; }

    public override void Enter(ParticipantImport import)
    {
        var known = import.Participant;
        if (known.IsScreened && Site is not null && Site != known.Site)
        {
            if (!import.WasUndone<ParticipantScreened>())
            {
                import.Fault(
                    "site",
                    $"{Quote.Of(known.Id)} is at {known.Site}, and an import moves nobody. "
                        + "If this is another person, give them another id."
                );
            }

            return;
        }

        var again =
            known.IsScreened
            && import.Casebook.Schedule.Status == ParticipantStatus.Excluded
            && ScreenedOn > known.ScreenedOn
            && !import.WasUndone<ParticipantScreened>();
        if ((!known.IsScreened || again) && !Screen(import, known.IsScreened ? known.Site : Site))
        {
            import.IsStalled = true;
            return;
        }

        GivenFields.Record(import, Fields);
        CorrectDates(import);
        if (import.Participant.EnrolledOn is null && EnrolledOn is not null && !Enroll(import))
        {
            import.IsStalled = import.Participant.FailedCriteria.Count == 0 || EnrolledIneligible;
            return;
        }

        if (import.Participant.EnrolledOn is null && ConsentedOn is not null)
        {
            import.Remark("consent is recorded together with enrollment, which has no date here.");
        }

        if (import.Participant.EnrolledOn is not null || !IsFlawed)
        {
            SetMilestones(import);
            Withdrawal?.Enter(import, Reason);
        }
    }

    public override IEnumerable<RowRemark> Review(ParticipantImport import) =>
        Fields.Calculated.Count > 0 ? StoredCalculations.Differences(Row, Fields, import.Casebook.Logic.Fields) : [];

    private static string Show(MilestoneDate milestone) =>
        milestone.Date.Iso() + (milestone.Planned ? " (planned)" : "");

    private bool Screen(ParticipantImport import, string? site)
    {
        if (site is null)
        {
            import.Fault("site", $"{Quote.Of(Participant)} is new to the study, and needs a site.");
        }

        if (ScreenedOn is null)
        {
            import.Fault(
                "screenedOn",
                $"{Quote.Of(Participant)} is new to the study, and needs the date of screening."
            );
        }

        return site is not null
            && ScreenedOn is { } date
            && GivenFields.Screen(import, Participant, site, date, Fields);
    }

    private void CorrectDates(ParticipantImport import)
    {
        var known = import.Participant;
        (string Column, LocalDate? Old, LocalDate? New)[] dates =
        [
            ("screenedOn", known.ScreenedOn, ScreenedOn),
            ("consentedOn", known.ConsentedOn, ConsentedOn),
            ("enrolledOn", known.EnrolledOn, EnrolledOn),
        ];
        var changed = dates
            .Where(date => date is { Old: { } old, New: { } given } && old != given)
            .Select(date => new Difference(date.Column, date.Old?.Iso(), date.New?.Iso()));
        if (import.ReasonFor([.. changed]) is { } reason)
        {
            import.Apply(
                known.EnrolledOn is null
                    ? new CorrectEntryDates(reason, ScreenedOn)
                    : new(reason, ScreenedOn, ConsentedOn, EnrolledOn)
            );
        }
    }

    private bool Enroll(ParticipantImport import)
    {
        if (import.Participant.FailedCriteria is { Count: > 0 } failed && !EnrolledIneligible)
        {
            import.Remark(
                $"excluded by {string.Join(", ", failed)}, and so not enrolled, although a date of enrollment is given."
            );
            return false;
        }

        if (ConsentedOn is not { } consented)
        {
            import.Fault("consentedOn", "Enrollment needs the date of consent.");
            return false;
        }

        var enroll = new Enroll(consented, EnrolledOn!.Value);
        return import.Apply(EnrolledIneligible ? enroll.EvenIfIneligible() : enroll);
    }

    private void SetMilestones(ParticipantImport import)
    {
        foreach (var (name, given) in Milestones)
        {
            var old = import.Participant.Milestones.GetValueOrDefault(name);
            var moves = old is not null && old != given && (old.Date != given.Date || given.Planned);
            var reason = moves ? import.ReasonFor(new Difference(name, Show(old!), Show(given))) : null;
            if (moves ? reason is not null : old != given && (old is null || !import.WasUndone<MilestoneSet>()))
            {
                import.Apply(new SetMilestone(name, given.Date, given.Planned, reason), field =>
                    field is "date" or "milestone" or "participant" ? name : null
                );
            }
        }
    }
}
