using System.Globalization;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Imports.Rows;

/// <summary>
/// One whole form, so that a blank answer is a blank; or, with a <see cref="MissedReason"/>, one that will not come.
/// </summary>
/// <param name="CompletedAt">Null stands for the visit's target day.</param>
internal sealed record FormRow(
    int Row,
    string Participant,
    string Visit,
    Instrument Instrument,
    Moment? CompletedAt,
    PackedAnswers Answers
) : ImportRow(Row, Participant)
{
    public string? Site { get; init; }

    public string? RepeatReason { get; init; }

    public int? SecondsToComplete { get; init; }

    public string? MissedReason { get; init; }

    /// <summary>The file says that the form stands although it is dated after a withdrawal.</summary>
    public bool AfterWithdrawal { get; init; }

    /// <summary>True when a later row of the file repeats this form.</summary>
    public bool IsRepeated { get; init; }

    public FormId Form => new(Visit, Instrument.Id);

    public override void Enter(ParticipantImport import)
    {
        if (import.IsStalled)
        {
            return;
        }

        if (!import.Participant.IsScreened)
        {
            import.Fault(
                RowOrigin.IdColumn,
                $"There is no participant {Quote.Of(Participant)}. Import the participants first."
            );
        }
        else if (MissedReason is not null)
        {
            MarkMissed(import, MissedReason);
        }
        else
        {
            Enter(import, Answers.Unpack(Instrument));
        }
    }

    private static decimal? AnswerOf(Submission submission, string item) =>
        submission.Answers.TryGetValue(item, out var answer) ? answer : null;

    private void Enter(ParticipantImport import, IReadOnlyDictionary<string, decimal?> answers)
    {
        var (current, known) = (import.Participant.CurrentSubmission(Form), import.Stored.Participant.Submissions);
        if (
            known.Exists(stored =>
                (stored.Visit, stored.Instrument) == (Visit, Instrument.Id)
                && stored.State != SubmissionState.Voided
                && HasTimeOf(import, stored)
                && ChangesTo(stored, answers).Count == 0
            )
        )
        {
            return;
        }

        if (current is null || (RepeatReason is not null && (!HasTimeOf(import, current) || !known.Contains(current))))
        {
            Submit(import, answers, current is null ? null : RepeatReason);
        }
        else if (!IsRepeated)
        {
            Correct(import, current, ChangesTo(current, answers));
        }
        else if (!IsFlawed && !import.WasUndone<FormSubmitted>())
        {
            import.Fault(
                "visit",
                "This differs from the stored form, and a form that a later row repeats cannot be corrected by import."
            );
        }
    }

    private void Submit(ParticipantImport import, IReadOnlyDictionary<string, decimal?> answers, string? repeatReason)
    {
        if (import.WasUndone<FormSubmitted>() || (IsFlawed && answers.Count == 0))
        {
            return;
        }

        // With no window, the participant is not enrolled or the visit is not theirs, and the decision says so whatever
        // the date.
        var (casebook, form) = (import.Casebook, import.Casebook.Schedule.Find(Form));
        if (CompletedAt is null && form is { Window: null })
        {
            import.Fault("completedAt", $"The form has no date, and {Visit} has no target day yet.");
            return;
        }

        var completed = CompletedAt ?? new(form?.Window?.Target ?? casebook.Participant.ScreenedOn, null, null);
        var submit = new Submit(Visit, Instrument.Id, completed, answers, repeatReason, SecondsToComplete);
        if (
            import.Apply(AfterWithdrawal ? submit.EvenAfterWithdrawal() : submit)
            && Site is not null
            && Site != casebook.Participant.SiteOn(completed.Date)
        )
        {
            import.Remark(
                "the site is not the participant's. The form counts for the participant's site; "
                    + "check that the id is right."
            );
        }
    }

    private void Correct(ParticipantImport import, Submission current, Dictionary<string, decimal?> changes)
    {
        var moved = HasTimeOf(import, current) ? null : CompletedAt;
        List<Difference> differences =
        [
            .. moved is null
                ? []
                : new Difference[] { new("completedAt", current.Completed.ToString(), moved.ToString()) },
            .. changes.Select(change => new Difference(
                change.Key,
                AnswerOf(current, change.Key)?.ToString(CultureInfo.InvariantCulture),
                change.Value?.ToString(CultureInfo.InvariantCulture)
            )),
        ];
        if (import.ReasonFor(differences) is { } reason)
        {
            import.Apply(new Correct(Visit, Instrument.Id, reason, changes, moved));
        }
    }

    private void MarkMissed(ParticipantImport import, string reason)
    {
        if (import.Casebook.Schedule.Find(Form) is { Status: FormStatus.NotExpected })
        {
            import.Remark("not marked missed, since the participant withdrew and the form is not expected.");
        }
        else if (!import.Participant.MarkedMissed.Contains(Form) && !import.WasUndone<VisitMarkedMissed>())
        {
            import.Apply(new MarkMissed(Visit, reason, [Instrument.Id]), field => field switch
                {
                    "reason" => "missedReason",
                    "instruments" => "instrument",
                    _ => null,
                });
        }
    }

    /// <summary>A row with only the date agrees with any time on that date.</summary>
    private bool HasTimeOf(ParticipantImport import, Submission submission) =>
        CompletedAt is null
        || (
            CompletedAt.Time is null
                ? CompletedAt.Date == submission.Completed.On
                : CompletedAt.In(import.Casebook.Study.ZoneOf(submission.Site), "completedAt").Value
                    == submission.Completed
        );

    private Dictionary<string, decimal?> ChangesTo(
        Submission submission,
        IReadOnlyDictionary<string, decimal?> answers
    ) =>
        Instrument
            .Items.Where(item => answers.GetValueOrDefault(item.Id) != AnswerOf(submission, item.Id))
            .ToDictionary(item => item.Id, item => answers.GetValueOrDefault(item.Id));
}
