using QorTrial.Application.Audit;
using QorTrial.Domain.Events;
using QorTrial.Domain.Participants.Events;
using static QorTrial.Domain.Events.ValueWords;

namespace QorTrial.Domain.Monitoring;

/// <summary>A fact about the review of a participant's data, which leaves the data as it is.</summary>
public abstract record MonitoringEvent : ParticipantEvent;

/// <summary>A monitor asked the site about the data.</summary>
[StoredAs("query_raised")]
public sealed record QueryRaised(string Query, string Site, QuerySubject Subject, FreeText Text)
    : MonitoringEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.AsQueryStep(Query, QueryState.Open, Reason: null);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"Query {Number(Query)} was raised about {Show(Subject, terms)}.", Text);
}

/// <summary>The site answered a query.</summary>
[StoredAs("query_answered")]
public sealed record QueryAnswered(string Query, FreeText Text) : MonitoringEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.AsQueryStep(Query, QueryState.Answered, Reason: null);

    Sentence IStoredEvent.Describe(Terms terms) => new($"Query {Number(Query)} was answered.", Text);
}

/// <summary>A monitor asked again.</summary>
[StoredAs("query_reopened")]
public sealed record QueryReopened(string Query, FreeText Text) : MonitoringEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.AsQueryStep(Query, QueryState.Open, Reason: null);

    Sentence IStoredEvent.Describe(Terms terms) => new($"Query {Number(Query)} was asked again.", Text);
}

/// <summary>A monitor was satisfied, or took the question back.</summary>
[StoredAs("query_closed")]
public sealed record QueryClosed(string Query, FreeText? Note) : MonitoringEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.AsQueryStep(Query, QueryState.Closed, Note);

    Sentence IStoredEvent.Describe(Terms terms) => new($"Query {Number(Query)} was closed.", Note);
}

/// <summary>
/// An investigator who had just authenticated again signed the record as it stood at that link of its chain.
/// </summary>
[StoredAs("record_signed")]
public sealed record RecordSigned(string Signer, SignatureMeaning Meaning, string RecordHash)
    : MonitoringEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.AsSignature(Meaning);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"{Signer} signed the record, meaning {Words(Meaning)}.",
            null,
            new ValueChange("record hash", null, RecordHash)
        );
}

/// <summary>The participant's data was closed to change.</summary>
[StoredAs("participant_locked")]
public sealed record ParticipantLocked(FreeText Reason) : MonitoringEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.Nowhere();

    Sentence IStoredEvent.Describe(Terms terms) => new("The participant's record was locked.", Reason);
}

/// <summary>The participant's data was opened to change again.</summary>
[StoredAs("participant_unlocked")]
public sealed record ParticipantUnlocked(FreeText Reason) : MonitoringEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.Nowhere();

    Sentence IStoredEvent.Describe(Terms terms) => new("The participant's record was unlocked.", Reason);
}
