using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Forms;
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

    /// <summary>Values of any type, and reasons for blanks. If given, they stand in the place of the answers.</summary>
    internal GivenValues? Given { get; private init; }

    private bool IsImported { get; init; }

    internal static Correct Of(FormId form, string reason, GivenValues given, Moment? completedAt = null) =>
        new(form.Visit, form.Instrument, reason, null, completedAt)
        {
            Occurrence = form.OccurrenceOrNull,
            Given = given,
        };

    /// <inheritdoc cref="Submit.FromAnotherSystem"/>
    internal Correct FromAnotherSystem() => this with { IsImported = true };

    private protected override Decision Decide(Casebook casebook, ScheduledForm form)
    {
        if (form.Submission is not { } submission)
        {
            return NotSubmitted;
        }

        var (given, completed) = (Given ?? GivenValues.OfNumbers(Answers), NewCompletion(casebook, submission));
        var before = submission with
        {
            ProtocolVersion = casebook.VersionOf(form),
            Completed = completed.Value ?? submission.Completed,
        };
        List<Fault> faults = [.. completed.Refusal?.Faults ?? []];
        var (entry, known) = (EntryOf(casebook, before, IsImported), faults.Count);
        var filling = entry.Apply(given, faults);
        if (given.IsEmpty && CompletedAt is null)
        {
            faults.Add(
                new("answers", $"Give the answers that change{(submission.IsLogRow ? "" : ", or completedAt")}.")
            );
        }
        else if (faults.Count == known && IsEmpty(casebook.DefinitionOf(form), filling))
        {
            faults.Add(new("answers", "No answer would be left. Void the form instead."));
        }
        if (CompletedAt is not null)
        {
            faults.AddRange(entry.FaultsOfKept(filling, given));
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

        var (moved, reasons) = (
            Change.Between(submission.Completed, completed.Value),
            Change.Among(submission.Missing, filling.Missing)
        );
        if (
            (moved is null || CompletedAt is null)
            && reasons.Count == 0
            && Change.Among(submission.Values, filling.Values).Count == 0
        )
        {
            return Decision.Nothing;
        }
        var scored = casebook.Scored(filling, trustsStoredRows: IsImported);
        return new FormCorrectedV2(
            submission.Id,
            form.Id.VisitOrNull,
            Instrument,
            Occurrence,
            moved,
            Change.Among(submission.Values, scored.Values),
            reasons,
            new(submission.Scores, scored.Scores),
            scored.ScoreNotes,
            Reason
        ).InOldestVersion();
    }

    /// <summary>
    /// A log's row is dated by when it was last saved, so that a stop date which is added later is not after "today".
    /// </summary>
    private Outcome<CompletionTime> NewCompletion(Casebook casebook, Submission submission) =>
        CompletedAt is null
            ? (
                submission.IsLogRow
                    ? new CompletionTime(LocalDate.Max(casebook.Today, submission.Completed.On), null)
                    : submission.Completed
            )
        : CompletedAt.Time is null && submission.Completed.At is not null
            ? Refusal.Invalid(
                "completedAt",
                "The form has a known time, which a correction cannot drop. Give the time too."
            )
        : Place(casebook, CompletedAt, submission.Site);
}
