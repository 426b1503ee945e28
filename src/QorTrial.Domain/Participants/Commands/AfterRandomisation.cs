using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Says that someone should not have been randomised. They keep their number and their arm, since taking an allocation
/// back would let a site try again for another.
/// </summary>
internal sealed record MarkRandomisationInError(string Reason) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<MarkRandomisationInError>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    internal override Decision Decide(Casebook casebook) =>
        casebook.RefuseUnlessRandomised()
        ?? (
            casebook.Participant.Randomisation!.Error is null
                ? (Decision)new RandomisationMarkedInError(Reason)
                : Refusal.Conflict("already-marked", "participant", "This randomisation is marked as an error already.")
        );
}

/// <summary>
/// Records that an investigator is shown a participant's arm. It is for an emergency, so no lock stops it and nobody
/// approves it. Each showing is recorded.
/// </summary>
internal sealed record BreakBlind(string Reason) : ParticipantCommand
{
    internal override Right Right => Right.BreakBlind;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape =>
        Shapes.Of<BreakBlind>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    internal override Decision Decide(Casebook casebook) =>
        casebook.RefuseUnlessRandomised()
        ?? (
            casebook.Study.IsBlind
                ? (Decision)new ParticipantUnblinded(casebook.Today, Reason)
                : Refusal.Conflict(
                    "not-blind",
                    "study",
                    "This study is not blind. The arm is in the participant's record."
                )
        );
}
