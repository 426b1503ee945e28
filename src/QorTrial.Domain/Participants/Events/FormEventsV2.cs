using QorTrial.Domain.Events;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Events.ValueWords;

namespace QorTrial.Domain.Participants.Events;

/// <summary>A filled form or a row of a log was received, with values of any type and reasons for its blanks.</summary>
/// <param name="Visit">Null for a row of a log.</param>
/// <param name="Occurrence">The number of the row, or of the unscheduled visit; null at a scheduled one.</param>
/// <param name="Answers">With the calculated values that are not among the scores.</param>
[StoredAs("form_submitted_v2")]
internal sealed record FormSubmittedV2(
    string Submission,
    string? Visit,
    string Instrument,
    int? Occurrence,
    string Site,
    CompletionTime Completed,
    IReadOnlyDictionary<string, FieldValue> Answers,
    IReadOnlyDictionary<string, string> Missing,
    IReadOnlyDictionary<string, decimal?> Scores,
    IReadOnlyDictionary<string, string> ScoreNotes,
    int ProtocolVersion,
    string Definition,
    string? Supersedes,
    FreeText? RepeatReason,
    int? SecondsToComplete,
    WordingUsed? Wording
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;
    Exported IParticipantEvent.InExports => new Exported.AsData(RepeatReason);

    internal FormId Form => FormId.Of(Visit, Instrument, Occurrence);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            Visit is null
                ? $"{ShowFirst(Form, terms)} was added."
                : $"{ShowFirst(Form, terms)}, completed {Show(Completed, terms)}, was {(Supersedes is null ? "submitted" : "submitted as a repeat")}.",
            RepeatReason,
            [
                .. ChangedValues(
                    Instrument,
                    Answers.Select(answer =>
                        KeyValuePair.Create(answer.Key, new Change<FieldValue?>(null, answer.Value))
                    ),
                    terms
                ),
                .. ChangedReasons(
                    Missing.Select(reason => KeyValuePair.Create(reason.Key, new Change<string?>(null, reason.Value)))
                ),
                Wording is { } words ? new("wording", null, $"{words.Language}, version {words.Version}") : null,
                .. ChangedScores(null, Scores, id => terms.Scale(Instrument, id)),
            ]
        );

    /// <summary>See <see cref="ParticipantEvent.Upcast"/>.</summary>
    public ParticipantEvent InOldestVersion() =>
        Visit is not null
        && Occurrence is null
        && Missing.Count == 0
        && NumberValues.Among(Answers) is var numbers
        && numbers.Count == Answers.Count
            ? new FormSubmitted(
                Submission,
                Visit,
                Instrument,
                Site,
                Completed,
                numbers,
                Scores,
                ScoreNotes,
                ProtocolVersion,
                Definition,
                Supersedes,
                RepeatReason,
                SecondsToComplete,
                Wording
            )
            : this;

    internal override IEnumerable<FieldValue?> NewValues() => Answers.Values;
}

/// <summary>
/// Values, reasons for blanks or the time of a filled form were put right, and it was calculated again.
/// </summary>
/// <param name="Completed">For a row of a log, the day on which it was last saved.</param>
/// <param name="Answers">Only those that changed, as with <paramref name="Missing"/>.</param>
[StoredAs("form_corrected_v2")]
internal sealed record FormCorrectedV2(
    string Submission,
    string? Visit,
    string Instrument,
    int? Occurrence,
    Change<CompletionTime>? Completed,
    IReadOnlyDictionary<string, Change<FieldValue?>> Answers,
    IReadOnlyDictionary<string, Change<string?>> Missing,
    Change<IReadOnlyDictionary<string, decimal?>> Scores,
    IReadOnlyDictionary<string, string> ScoreNotes,
    FreeText Reason
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;
    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"{ShowFirst(FormId.Of(Visit, Instrument, Occurrence), terms)} was corrected.",
            Reason,
            [
                Completed is { } time && Visit is not null
                    ? new("completed", Show(time.Old, terms), Show(time.New, terms))
                    : null,
                .. ChangedValues(Instrument, Answers, terms),
                .. ChangedReasons(Missing),
                .. ChangedScores(Scores.Old, Scores.New, id => terms.Scale(Instrument, id)),
            ]
        );

    /// <summary>See <see cref="ParticipantEvent.Upcast"/>.</summary>
    public ParticipantEvent InOldestVersion() =>
        Visit is not null
        && Occurrence is null
        && Missing.Count == 0
        && Answers.Values.All(change =>
            change is { Old: null or { Number: not null }, New: null or { Number: not null } }
        )
            ? new FormCorrected(
                Submission,
                Visit,
                Instrument,
                Completed,
                Answers.ToDictionary(
                    answer => answer.Key,
                    answer => new Change<decimal?>(answer.Value.Old?.Number, answer.Value.New?.Number)
                ),
                Scores,
                ScoreNotes,
                Reason
            )
            : this;

    internal override IEnumerable<FieldValue?> NewValues() => Answers.Values.Select(change => change.New);
}

/// <summary>A form of an unscheduled visit, or a row of a log, was entered in error.</summary>
[StoredAs("form_voided_v2")]
internal sealed record FormVoidedV2(
    string Submission,
    string? Visit,
    string Instrument,
    int? Occurrence,
    string? Restores,
    FreeText Reason
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;
    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"{ShowFirst(FormId.Of(Visit, Instrument, Occurrence), terms)} was voided{(Restores is null ? "" : ", and the one before it counts again")}.",
            Reason
        );

    /// <summary>See <see cref="ParticipantEvent.Upcast"/>.</summary>
    public ParticipantEvent InOldestVersion() =>
        Visit is not null && Occurrence is null
            ? new FormVoided(Submission, Visit, Instrument, Restores, Reason)
            : this;
}
