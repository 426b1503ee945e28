using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>Submits the next row of a log, dated today at the participant's site.</summary>
internal sealed record AddLogRow(string Log, GivenValues Given) : ParticipantCommand
{
    internal override Right Right => Right.Enter;
    internal override bool IsStoppedByLock => true;
    internal override IValidator Shape => Shapes.NoRules;

    internal override Decision Decide(Casebook casebook) =>
        Submit
            .Of(
                FormId.Of(null, Log, casebook.Participant.NextOccurrence("", Log)),
                new(casebook.Today, null, null),
                Given
            )
            .Decide(casebook);
}
