using NodaTime;
using QorTrial.Application.Audit;
using QorTrial.Domain.Events;
using QorTrial.Domain.Protocols;
using static QorTrial.Domain.Events.ValueWords;

namespace QorTrial.Domain.Participants.Events;

/// <summary>A person was screened, or screened again. They are eligible if no criterion failed.</summary>
[StoredAs("participant_screened")]
public sealed record ParticipantScreened(
    string Participant,
    string Site,
    LocalDate ScreenedOn,
    int ProtocolVersion,
    IReadOnlyDictionary<string, FieldValue> Fields,
    IReadOnlyList<string> FailedCriteria
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason: null);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"{Participant} was screened at {terms.Site(Site)} on {Terms.Day(ScreenedOn)}: "
                + $"{Eligibility(FailedCriteria, terms)}.",
            null,
            Fields
                .OrderBy(field => field.Key, StringComparer.Ordinal)
                .Select(field => new ValueChange(terms.Field(field.Key), null, Show(field.Value)))
        );

    internal override IEnumerable<FieldValue?> NewValues() => Fields.Values;
}

/// <summary>Fields were recorded or corrected after screening, and eligibility was judged again.</summary>
[StoredAs("fields_recorded")]
public sealed record FieldsRecorded(
    IReadOnlyDictionary<string, Change<FieldValue?>> Fields,
    IReadOnlyList<string> FailedCriteria,
    FreeText? Reason
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"Fields were {(Fields.Values.Any(change => change.Old is not null) ? "corrected" : "recorded")}: "
                + $"the participant is {Eligibility(FailedCriteria, terms)}.",
            Reason,
            ChangedFields(Fields, terms)
        );

    internal override IEnumerable<FieldValue?> NewValues() => Fields.Values.Select(change => change.New);
}

/// <summary>The participant consented to one version of the protocol.</summary>
[StoredAs("consent_given")]
public sealed record ConsentGiven(LocalDate ConsentedOn, int ProtocolVersion) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason: null);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"Consent to protocol version {ProtocolVersion} was given on {Terms.Day(ConsentedOn)}.");
}

/// <summary>An eligible, consenting person entered the study.</summary>
[StoredAs("participant_enrolled")]
public sealed record ParticipantEnrolled(LocalDate EnrolledOn) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason: null);

    Sentence IStoredEvent.Describe(Terms terms) => new($"The participant was enrolled on {Terms.Day(EnrolledOn)}.");
}

/// <summary>
/// A mistyped date of screening, first consent or enrollment was put right. Those that are null stay.
/// </summary>
[StoredAs("entry_dates_corrected")]
public sealed record EntryDatesCorrected(
    Change<LocalDate>? ScreenedOn,
    Change<LocalDate>? ConsentedOn,
    Change<LocalDate>? EnrolledOn,
    FreeText Reason
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            "Dates of entry were corrected.",
            Reason,
            ChangedDate("screened on", ScreenedOn),
            ChangedDate("consented on", ConsentedOn),
            ChangedDate("enrolled on", EnrolledOn)
        );
}

/// <summary>A milestone was planned, confirmed or moved.</summary>
[StoredAs("milestone_set")]
public sealed record MilestoneSet(string Milestone, LocalDate Date, bool Planned, MilestoneDate? Old, FreeText? Reason)
    : ParticipantEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"The milestone {Milestone} was {(Old is { } old && old.Date != Date ? "moved to" : Planned ? "planned for" : "confirmed as")} {Terms.Day(Date)}.",
            Reason,
            new ValueChange(Milestone, Old is { } was ? Show(was.Date, was.Planned) : null, Show(Date, Planned))
        );
}

/// <summary>An amendment that the participant's site adopted governs their windows from a date on.</summary>
[StoredAs("amendment_applied")]
public sealed record AmendmentApplied(int ProtocolVersion, LocalDate From) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.Nowhere();

    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"Protocol version {ProtocolVersion} applies from {Terms.Day(From)}.");
}

/// <summary>
/// A corrected date of screening or first consent fell under another protocol version, and eligibility was judged
/// again.
/// </summary>
[StoredAs("entry_versions_corrected")]
public sealed record EntryVersionsCorrected(
    Change<int>? Screening,
    Change<int>? Consent,
    IReadOnlyList<string> FailedCriteria
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason: null);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            "A corrected date falls under another protocol version.",
            null,
            Changed("version at screening", Screening),
            Changed("version consented to", Consent)
        );
}

/// <summary>Another site looks after the participant from a date on.</summary>
[StoredAs("participant_moved")]
public sealed record ParticipantMoved(Change<string> Site, LocalDate Date, FreeText Reason)
    : ParticipantEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"The participant moved to {terms.Site(Site.New)} on {Terms.Day(Date)}.",
            Reason,
            new ValueChange("site", terms.Site(Site.Old), terms.Site(Site.New))
        );
}

/// <summary>A mistyped participant id was put right, and the old one is free again.</summary>
[StoredAs("participant_id_corrected")]
public sealed record ParticipantIdCorrected(Change<string> Participant, FreeText Reason)
    : ParticipantEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => true;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new("The participant's id was corrected.", Reason, Changed("id", Participant));
}
