using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Stores and scores a completed form, inside its window or not. A second one for the same form needs the repeat
/// reason.
/// </summary>
/// <param name="SecondsToComplete">How long the participant took over the form, where that is known.</param>
public sealed record Submit(
    string Visit,
    string Instrument,
    Moment CompletedAt,
    IReadOnlyDictionary<string, decimal?> Answers,
    string? RepeatReason = null,
    int? SecondsToComplete = null
) : FormCommand(Visit, Instrument)
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape =>
        Shapes.Of<Submit>(rules => rules.RuleFor(command => command.RepeatReason).OptionalText());

    private WordingUsed? Wording { get; init; }

    private bool WasOnRecord { get; init; }

    /// <summary>
    /// No part of a request's body. For a form that another system held before a withdrawal was entered: it stands,
    /// with its deviation.
    /// </summary>
    public Submit EvenAfterWithdrawal() => this with { WasOnRecord = true };

    /// <summary>No part of a request's body: only the server knows which words it showed.</summary>
    public Submit AskedIn(WordingUsed? wording) => this with { Wording = wording };

    private protected override Decision Decide(Casebook casebook, ScheduledForm form)
    {
        var instrument = casebook.Study.Version(form.ProtocolVersion).Instruments[Instrument];
        var answers = NamedValues.WithoutBlanks(Answers);
        var site = casebook.Participant.SiteOn(
            CompletedAt.In(casebook.Zone, "completedAt").Value?.On ?? CompletedAt.Date
        );
        var completed = Place(casebook, CompletedAt, site);

        List<Fault> faults = [.. completed.Refusal?.Faults ?? [], .. FaultsOf(instrument, Answers)];
        if (answers.Count == 0)
        {
            faults.Add(new("answers", "The form has no answer at all. Mark the visit missed instead."));
        }

        if (SecondsToComplete < 0)
        {
            faults.Add(new("secondsToComplete", "A duration cannot be negative. Leave it out if it is not known."));
        }

        if (completed.IsRefused || faults.Count > 0)
        {
            return Refusal.Invalid(faults);
        }

        if (form.Submission is not null && !FreeText.IsGiven(RepeatReason))
        {
            return Refusal.Conflict(
                "duplicate-submission",
                "repeatReason",
                $"The {Instrument} form for {Visit} has been submitted. "
                    + "Correct it, void it, or give a repeatReason if it was taken again."
            );
        }

        var sheet = instrument.Score(answers);
        return (WasOnRecord ? null : RefuseAfterWithdrawal(casebook, completed.Value))
            ?? (Decision)
                new FormSubmitted(
                    casebook.Participant.NextSubmissionId(),
                    Visit,
                    Instrument,
                    site,
                    completed.Value,
                    answers,
                    sheet.Scores,
                    sheet.Notes,
                    form.ProtocolVersion,
                    instrument.Digest,
                    form.Submission?.Id,
                    FreeText.Optional(RepeatReason),
                    SecondsToComplete,
                    Wording
                );
    }
}
