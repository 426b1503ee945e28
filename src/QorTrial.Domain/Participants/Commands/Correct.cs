using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Changes answers or the time of the current submission, and scores it again. Null blanks an answer.
/// </summary>
public sealed record Correct(
    string Visit,
    string Instrument,
    string Reason,
    IReadOnlyDictionary<string, decimal?>? Answers = null,
    Moment? CompletedAt = null
) : FormCommand(Visit, Instrument)
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<Correct>(rules => rules.RuleFor(command => command.Reason).RequiredText());

    private protected override Decision Decide(Casebook casebook, ScheduledForm form)
    {
        if (form.Submission is not { } submission)
        {
            return NotSubmitted;
        }

        var instrument = casebook.Study.Version(submission.ProtocolVersion).Instruments[Instrument];
        var given = Answers ?? new Dictionary<string, decimal?>();
        var changes = given
            .Select(answer =>
                KeyValuePair.Create(
                    answer.Key,
                    new Change<decimal?>(
                        submission.Answers.TryGetValue(answer.Key, out var old) ? old : null,
                        answer.Value
                    )
                )
            )
            .Where(answer => answer.Value.Old != answer.Value.New)
            .ToDictionary();
        var answers = submission.Answers.With(changes);
        var completed = NewCompletion(casebook, submission);

        List<Fault> faults = [.. completed.Refusal?.Faults ?? [], .. FaultsOf(instrument, given)];
        if (given.Count == 0 && CompletedAt is null)
        {
            faults.Add(new("answers", "Give the answers that change, or completedAt."));
        }
        else if (answers.Count == 0)
        {
            faults.Add(new("answers", "No answer would be left. Void the form instead."));
        }

        if (completed.IsRefused || faults.Count > 0)
        {
            return Refusal.Invalid(faults);
        }

        // A form that already stands after a withdrawal can still be put right, but none is moved there.
        if (
            RefuseAfterWithdrawal(casebook, submission.Completed) is null
            && RefuseAfterWithdrawal(casebook, completed.Value) is { } refusal
        )
        {
            return refusal;
        }

        var (moved, sheet) = (Change.Between(submission.Completed, completed.Value), instrument.Score(answers));
        return moved is null && changes.Count == 0
            ? Decision.Nothing
            : new FormCorrected(
                submission.Id,
                Visit,
                Instrument,
                moved,
                changes,
                new(submission.Scores, sheet.Scores),
                sheet.Notes,
                Reason
            );
    }

    private Outcome<CompletionTime> NewCompletion(Casebook casebook, Submission submission) =>
        CompletedAt is null ? submission.Completed
        : CompletedAt.Time is null && submission.Completed.At is not null
            ? Refusal.Invalid(
                "completedAt",
                "The form has a known time, which a correction cannot drop. Give the time too."
            )
        : Place(casebook, CompletedAt, submission.Site);
}
