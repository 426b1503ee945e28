using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Voids the current submission as entered in error. If it was a repeat, the one before it is current again.
/// </summary>
public sealed record VoidForm(string Visit, string Instrument, string Reason) : FormCommand(Visit, Instrument)
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<VoidForm>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    private protected override Decision Decide(Casebook casebook, ScheduledForm form)
    {
        var earlier = casebook.Participant.Submissions.FindLast(submission =>
            submission.Form == form.Id && submission.State == SubmissionState.Superseded
        );
        return form.Submission is { } current
            ? new FormVoidedV2(
                current.Id,
                form.Id.VisitOrNull,
                Instrument,
                Occurrence,
                earlier?.Id,
                Reason
            ).InOldestVersion()
            : NotSubmitted;
    }
}
