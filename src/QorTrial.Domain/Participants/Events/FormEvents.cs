using System.Collections.ObjectModel;
using QorTrial.Domain.Events;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Participants.Events;

/// <summary>A completed form was received and scored.</summary>
/// <param name="Definition">The digest of the instrument definition that scored it.</param>
/// <param name="Supersedes">The submission that this one repeats, for <paramref name="RepeatReason"/>.</param>
/// <param name="Wording">Null unless the participant answered by link, to loaded wording.</param>
[StoredAs("form_submitted")]
public sealed record FormSubmitted(
    string Submission,
    string Visit,
    string Instrument,
    string Site,
    CompletionTime Completed,
    IReadOnlyDictionary<string, decimal> Answers,
    IReadOnlyDictionary<string, decimal?> Scores,
    IReadOnlyDictionary<string, string> ScoreNotes,
    int ProtocolVersion,
    string Definition,
    string? Supersedes,
    FreeText? RepeatReason,
    int? SecondsToComplete = null,
    WordingUsed? Wording = null
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(RepeatReason);

    Sentence IStoredEvent.Describe(Terms terms) => ((IStoredEvent)Upcast()).Describe(terms);

    internal override FormSubmittedV2 Upcast() =>
        new(
            Submission,
            Visit,
            Instrument,
            null,
            Site,
            Completed,
            new NumberValues(Answers),
            ReadOnlyDictionary<string, string>.Empty,
            Scores,
            ScoreNotes,
            ProtocolVersion,
            Definition,
            Supersedes,
            RepeatReason,
            SecondsToComplete,
            Wording
        );
}

/// <summary>
/// Answers or the time of a submission were put right, and it was scored again by the definition that it pins.
/// </summary>
/// <param name="Answers">Only those that changed.</param>
[StoredAs("form_corrected")]
public sealed record FormCorrected(
    string Submission,
    string Visit,
    string Instrument,
    Change<CompletionTime>? Completed,
    IReadOnlyDictionary<string, Change<decimal?>> Answers,
    Change<IReadOnlyDictionary<string, decimal?>> Scores,
    IReadOnlyDictionary<string, string> ScoreNotes,
    FreeText Reason
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) => ((IStoredEvent)Upcast()).Describe(terms);

    internal override FormCorrectedV2 Upcast()
    {
        static FieldValue? ValueOf(decimal? answer) => answer is { } number ? FieldValue.Of(number) : null;

        return new(
            Submission,
            Visit,
            Instrument,
            null,
            Completed,
            Answers.ToDictionary(
                answer => answer.Key,
                answer => new Change<FieldValue?>(ValueOf(answer.Value.Old), ValueOf(answer.Value.New))
            ),
            ReadOnlyDictionary<string, Change<string?>>.Empty,
            Scores,
            ScoreNotes,
            Reason
        );
    }
}

/// <summary>A submission was entered in error.</summary>
/// <param name="Restores">The submission that it had superseded, which is current again.</param>
[StoredAs("form_voided")]
public sealed record FormVoided(string Submission, string Visit, string Instrument, string? Restores, FreeText Reason)
    : ParticipantEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) => ((IStoredEvent)Upcast()).Describe(terms);

    internal override FormVoidedV2 Upcast() => new(Submission, Visit, Instrument, null, Restores, Reason);
}

/// <summary>Staff know that these forms will not come.</summary>
[StoredAs("visit_marked_missed")]
public sealed record VisitMarkedMissed(string Visit, IReadOnlyList<string> Instruments, FreeText Reason)
    : ParticipantEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"The visit {Visit} was marked missed for {terms.Instruments(Instruments)}.", Reason);
}

/// <summary>These forms were marked missed in error.</summary>
[StoredAs("missed_mark_reversed")]
public sealed record MissedMarkReversed(string Visit, IReadOnlyList<string> Instruments, FreeText Reason)
    : ParticipantEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"The visit {Visit} is no longer marked missed for {terms.Instruments(Instruments)}.", Reason);
}
