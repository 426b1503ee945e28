using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>Plans, confirms or moves a milestone. Only a planned one may lie in the future.</summary>
public sealed record SetMilestone(string Milestone, LocalDate Date, bool Planned = false, string? Reason = null)
    : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<SetMilestone>(rules => rules.RuleFor(command => command.Reason).OptionalText());

    internal override Decision Decide(Casebook casebook)
    {
        if (!casebook.Protocol.Milestones.Contains(Milestone))
        {
            return Refusal.Unknown("milestone", Milestone, casebook.Protocol.Milestones);
        }

        if ((Dates.RefuseOutOfRange("date", Date) ?? casebook.RefuseUnlessEnrolled()) is { } refusal)
        {
            return refusal;
        }

        if (!Planned && casebook.RefuseFuture("date", Date) is { } future)
        {
            return Refusal.Invalid(
                "date",
                $"{future.Faults[0].Message} Give it as planned, and confirm it afterwards."
            );
        }

        var old = casebook.Participant.Milestones.GetValueOrDefault(Milestone);
        if (old == new MilestoneDate(Date, Planned))
        {
            return Decision.Nothing;
        }

        return old is not null && (old.Date != Date || Planned) && !FreeText.IsGiven(Reason)
            ? Refusal.Invalid(
                "reason",
                $"Changing {Milestone} from {old.Date.Iso()} ({(old.Planned ? "planned" : "confirmed")}) needs a reason."
            )
            : new MilestoneSet(Milestone, Date, Planned, old, FreeText.Optional(Reason));
    }
}
