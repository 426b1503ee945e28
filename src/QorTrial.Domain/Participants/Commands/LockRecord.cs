using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Monitoring;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>Closes one participant's data to change.</summary>
public sealed record LockRecord(string Reason) : ParticipantCommand
{
    internal override Right Right => Right.Manage;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape =>
        Shapes.Of<LockRecord>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    internal override Decision Decide(Casebook casebook) =>
        casebook.Participant.Locked ? Decision.Nothing : new ParticipantLocked(Reason);
}

/// <summary>
/// Opens it again. Amendments that waited for this are then applied, so the study must not be locked.
/// </summary>
public sealed record UnlockRecord(string Reason) : ParticipantCommand
{
    internal override Right Right => Right.Manage;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape =>
        Shapes.Of<UnlockRecord>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    internal override Decision Decide(Casebook casebook) =>
        casebook.Study.RefuseIfLocked()
        ?? (casebook.Participant.Locked ? new ParticipantUnlocked(Reason) : Decision.Nothing);
}
