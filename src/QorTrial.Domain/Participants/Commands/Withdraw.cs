using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>Records a dropout. <paramref name="Reason"/> is the id of one of the protocol's reasons.</summary>
public sealed record Withdraw(LocalDate Date, string Reason, string? Note = null) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<Withdraw>(rules => rules.RuleFor(command => command.Note).OptionalText());

    internal override Decision Decide(Casebook casebook)
    {
        var (participant, reasons) = (casebook.Participant, casebook.Protocol.WithdrawalReasons);
        if (reasons.FirstOrDefault(known => known.Id == Reason) is not { } reason)
        {
            return Refusal.Unknown("reason", Reason, reasons.Select(known => known.Id));
        }

        if (
            (
                casebook.RefuseFuture("date", Date)
                ?? casebook.RefuseUnlessEnrolled()
                ?? RefuseOrder(participant, reason.KeepsFollowUp)
            ) is
            { } refusal
        )
        {
            return refusal;
        }

        return participant.Withdrawals.Exists(known =>
            known is { KeepsFollowUp: true } && (known.Date, known.Reason) == (Date, Reason)
        )
            ? Decision.Nothing
            : new ParticipantWithdrawn(Date, Reason, reason.Final, reason.KeepsFollowUp, FreeText.Optional(Note));
    }

    private Refusal? RefuseOrder(Participant participant, bool keepsFollowUp)
    {
        if (participant.Withdrawal is { } standing)
        {
            return Refusal.Conflict(
                "already-withdrawn",
                "participant",
                $"{Quote.Of(participant.Id)} withdrew on {standing.Date.Iso()}. Reverse that withdrawal if it is wrong."
            );
        }

        if (participant.EnrolledOn is { } enrolledOn && Date < enrolledOn)
        {
            return Refusal.Conflict(
                "out-of-order",
                "date",
                $"Withdrawal cannot precede enrollment, on {enrolledOn.Iso()}."
            );
        }

        return !keepsFollowUp && participant.Withdrawals.Max(earlier => earlier.ReinstatedOn) is { } back && Date < back
            ? Refusal.Conflict("out-of-order", "date", $"Withdrawal cannot precede the reinstatement on {back.Iso()}.")
            : null;
    }
}

/// <summary>Takes back the latest withdrawal as entered in error, with any reinstatement that followed it.</summary>
public sealed record ReverseWithdrawal(string Reason) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<ReverseWithdrawal>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    internal override Decision Decide(Casebook casebook) =>
        casebook.Participant.Withdrawals is [.., var latest]
            ? new WithdrawalReversed(latest, Reason)
            : Reinstate.NotWithdrawn(casebook.Participant);
}

/// <summary>
/// Resumes follow-up of someone who has come back. Windows that ended during the absence stay not expected.
/// </summary>
public sealed record Reinstate(LocalDate Date, string Reason) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<Reinstate>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    internal override Decision Decide(Casebook casebook) =>
        casebook.Participant.Withdrawal switch
        {
            null => NotWithdrawn(casebook.Participant),
            { Final: true } final => Refusal.Conflict(
                "final-withdrawal",
                "participant",
                $"The withdrawal ({final.Reason}) is final, and allows no reinstatement."
            ),
            var left when Date < left.Date => Refusal.Conflict(
                "out-of-order",
                "date",
                $"Reinstatement cannot precede the withdrawal on {left.Date.Iso()}."
            ),
            _ => casebook.RefuseFuture("date", Date) ?? (Decision)new ParticipantReinstated(Date, Reason),
        };

    internal static Refusal NotWithdrawn(Participant participant) =>
        Refusal.Conflict("not-withdrawn", "participant", $"{Quote.Of(participant.Id)} has not withdrawn.");
}
