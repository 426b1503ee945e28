using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Monitoring;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Signs the whole record. Whoever sends this has established who the signer is, and that the hash is the record's.
/// </summary>
public sealed record Sign(string Signer, SignatureMeaning Meaning, string RecordHash) : ParticipantCommand
{
    internal override Right Right => Right.Sign;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape => Shapes.NoRules;

    internal override Decision Decide(Casebook casebook) => new RecordSigned(Signer, Meaning, RecordHash);
}
