using System.Collections.ObjectModel;
using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Forms;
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

    /// <summary>Values of any type, and reasons for blanks. If given, they stand in the place of the answers.</summary>
    internal GivenValues? Given { get; private init; }

    private WordingUsed? Wording { get; init; }

    private bool WasOnRecord { get; init; }

    private bool IsImported { get; init; }

    internal static Submit Of(FormId form, Moment completedAt, GivenValues given) =>
        new(form.Visit, form.Instrument, completedAt, ReadOnlyDictionary<string, decimal?>.Empty)
        {
            Occurrence = form.OccurrenceOrNull,
            Given = given,
        };

    /// <summary>For values that another system held, which may use options that are no longer offered.</summary>
    internal Submit FromAnotherSystem() => this with { IsImported = true };

    /// <summary>
    /// No part of a request's body. For a form that another system held before a withdrawal was entered: it stands,
    /// with its deviation.
    /// </summary>
    public Submit EvenAfterWithdrawal() => this with { WasOnRecord = true };

    /// <summary>No part of a request's body: only the server knows which words it showed.</summary>
    public Submit AskedIn(WordingUsed? wording) => this with { Wording = wording };

    private protected override Decision Decide(Casebook casebook, ScheduledForm form)
    {
        var version = RecordLogic.VersionFor(casebook.Study, casebook.Participant, form.Id, form.ProtocolVersion);
        var instrument = casebook.Study.Version(version).Instruments[Instrument];
        var site = casebook.Participant.SiteOn(
            CompletedAt.In(casebook.Zone, "completedAt").Value?.On ?? CompletedAt.Date
        );
        var completed = Place(casebook, CompletedAt, site);

        List<Fault> faults = [.. completed.Refusal?.Faults ?? []];
        var (blank, known) = (
            Submission.Blank(form.Id, site, completed.Value ?? new(CompletedAt.Date, null), version),
            faults.Count
        );
        var filling = EntryOf(casebook, blank, IsImported).Apply(Given ?? GivenValues.OfNumbers(Answers), faults);
        if (faults.Count == known && IsEmpty(instrument, filling))
        {
            faults.Add(
                new(
                    "answers",
                    Visit == ""
                        ? "The row has no answer at all."
                        : $"The form has no answer at all.{(form.Occurrence == 0 ? " Mark the visit missed instead." : "")}"
                )
            );
        }
        if (SecondsToComplete < 0)
        {
            faults.Add(new("secondsToComplete", "A duration cannot be negative. Leave it out if it is not known."));
        }

        if (completed.IsRefused || faults.Count > 0)
        {
            return Refusal.Invalid(faults);
        }

        if (Visit == "" && casebook.Participant.SubmissionsOf(form.Id).Count > 0)
        {
            return Refusal.Conflict(
                "duplicate-submission",
                "number",
                $"Row {Occurrence} of {Instrument} has been entered. A number is never used again."
            );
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

        var scored = casebook.Scored(filling, trustsStoredRows: IsImported);
        return (WasOnRecord ? null : RefuseAfterWithdrawal(casebook, completed.Value))
            ?? (Decision)
                new FormSubmittedV2(
                    casebook.Participant.NextSubmissionId(),
                    form.Id.VisitOrNull,
                    Instrument,
                    Occurrence,
                    site,
                    completed.Value,
                    scored.Values,
                    scored.Missing,
                    scored.Scores,
                    scored.ScoreNotes,
                    version,
                    instrument.Digest,
                    form.Submission?.Id,
                    FreeText.Optional(RepeatReason),
                    SecondsToComplete,
                    Wording
                ).InOldestVersion();
    }
}
