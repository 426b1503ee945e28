using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Erases every identifying value that was ever entered for the participant. A lock does not stop it, since a person's
/// right to have them erased does not end when the data is closed.
/// </summary>
internal sealed record EraseIdentifiers(string Reason) : ParticipantCommand
{
    internal override Right Right => Right.Enter;
    internal override bool IsStoppedByLock => false;
    internal override IValidator Shape =>
        Shapes.Of<EraseIdentifiers>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    internal override Decision Decide(Casebook casebook) => new IdentifiersErased(Reason);
}
