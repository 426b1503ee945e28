using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>Puts right a mistyped id. That nobody else has the new one is for the store to ensure.</summary>
public sealed record CorrectId(string Id, string Reason) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<CorrectId>(
            rules => rules.RuleFor(command => command.Id).Custom(Shapes.CheckId),
            rules => rules.RuleFor(command => command.Reason).RequiredText()
        );

    internal override Decision Decide(Casebook casebook) =>
        Change.Between(casebook.Participant.Id, Id.Trim()) is { } change
            ? new ParticipantIdCorrected(change, Reason)
            : Decision.Nothing;
}
