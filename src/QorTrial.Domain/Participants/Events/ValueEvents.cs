using QorTrial.Domain.Events;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Events.ValueWords;

namespace QorTrial.Domain.Participants.Events;

/// <summary>A form's formulas gave other results, because an input elsewhere or the protocol changed.</summary>
/// <param name="Answers">The calculated values that changed and are not among the scores.</param>
[StoredAs("form_recalculated")]
internal sealed record FormRecalculated(
    string Submission,
    string? Visit,
    string Instrument,
    int? Occurrence,
    IReadOnlyDictionary<string, Change<FieldValue?>> Answers,
    Change<IReadOnlyDictionary<string, decimal?>> Scores
) : ParticipantEvent, IParticipantEvent
{
    /// <summary>What ODM gives as the reason for a recalculation.</summary>
    public const string Cause = "Recalculated, since an input or the formula changed.";

    bool IParticipantEvent.ChangesSignedData => false;
    Exported IParticipantEvent.InExports => new Exported.AsData(Cause);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"{ShowFirst(FormId.Of(Visit, Instrument, Occurrence), terms)} was recalculated, since an input or a formula changed.",
            null,
            [
                .. ChangedValues(Instrument, Answers, terms),
                .. ChangedScores(Scores.Old, Scores.New, id => terms.Scale(Instrument, id)),
            ]
        );

    internal override IEnumerable<FieldValue?> NewValues() => Answers.Values.Select(change => change.New);
}

/// <summary>
/// Calculated fields or criteria gave other results, as after a corrected screening date or an amendment.
/// </summary>
[StoredAs("fields_recalculated")]
internal sealed record FieldsRecalculated(
    IReadOnlyDictionary<string, Change<FieldValue?>> Fields,
    IReadOnlyList<string> FailedCriteria
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;
    Exported IParticipantEvent.InExports => new Exported.AsData(FormRecalculated.Cause);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"Fields were recalculated: the participant is {Eligibility(FailedCriteria, terms)}.",
            null,
            ChangedFields(Fields, terms)
        );

    internal override IEnumerable<FieldValue?> NewValues() => Fields.Values.Select(change => change.New);
}

/// <summary>The reasons why fields are blank were given, changed or taken back.</summary>
[StoredAs("missing_fields_explained")]
internal sealed record MissingFieldsExplained(IReadOnlyDictionary<string, Change<string?>> Missing, FreeText? Reason)
    : ParticipantEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;
    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new("The reasons for missing fields were recorded.", Reason, ChangedReasons(Missing));
}

/// <summary>Every identifying value that was ever entered for the participant was erased. The digests stay.</summary>
[StoredAs("identifiers_erased")]
internal sealed record IdentifiersErased(FreeText Reason) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;
    Exported IParticipantEvent.InExports => new Exported.Nowhere();

    Sentence IStoredEvent.Describe(Terms terms) => new("The participant's identifying values were erased.", Reason);
}
