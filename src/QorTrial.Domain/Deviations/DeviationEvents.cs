using NodaTime;
using QorTrial.Application.Audit;
using QorTrial.Domain.Events;
using QorTrial.Domain.Participants.Events;
using static QorTrial.Domain.Events.ValueWords;

namespace QorTrial.Domain.Deviations;

/// <summary>
/// The facts came to show a departure from the protocol, or someone recorded one by hand, with its description and
/// date.
/// </summary>
[StoredAs("deviation_raised")]
public sealed record DeviationRaised(
    string Deviation,
    Finding Finding,
    FreeText? Description = null,
    LocalDate? OccurredOn = null
) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => Finding.Kind == DeviationKind.Manual;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason: null);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"Deviation {Number(Deviation)} was raised, as {Words(Finding.Severity)}: {Show(Finding, terms)}.",
            null,
            Differing("description", null, Description?.Value),
            Differing("occurred on", null, OccurredOn is { } day ? Terms.Day(day) : null)
        );
}

/// <summary>
/// A deviation still stands, but its instruments, or the window or version that it is judged by, changed.
/// </summary>
[StoredAs("deviation_changed")]
public sealed record DeviationChanged(string Deviation, Change<Finding> Finding) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason: null);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"A deviation changed: {Show(Finding.New, terms)}.",
            null,
            Differing(
                "instruments",
                terms.Instruments(Finding.Old.Instruments),
                terms.Instruments(Finding.New.Instruments)
            ),
            Differing("window", Show(Finding.Old.Window, terms), Show(Finding.New.Window, terms)),
            Differing("severity", Words(Finding.Old.Severity), Words(Finding.New.Severity)),
            Differing("site", terms.Site(Finding.Old.Site), terms.Site(Finding.New.Site)),
            Differing("protocol version", Show(Finding.Old.ProtocolVersion), Show(Finding.New.ProtocolVersion))
        );
}

/// <summary>The facts no longer support a deviation; or, with a reason, a manual one was recorded in error.</summary>
[StoredAs("deviation_retracted")]
public sealed record DeviationRetracted(string Deviation, Finding Finding, FreeText? Reason = null)
    : ParticipantEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => Finding.Kind == DeviationKind.Manual;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        Reason is null
            ? new($"A deviation was retracted, since the facts no longer support it: {Show(Finding, terms)}.")
            : new($"A deviation that was recorded in error was retracted: {Show(Finding, terms)}.", Reason);
}

/// <summary>Staff have seen a deviation, and are looking into it.</summary>
[StoredAs("deviation_acknowledged")]
public sealed record DeviationAcknowledged(string Deviation, FreeText? Note) : ParticipantEvent, IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.AsData(Note);

    Sentence IStoredEvent.Describe(Terms terms) => new($"Deviation {Number(Deviation)} was acknowledged.", Note);
}

/// <summary>A deviation's cause and the action taken were recorded; or, with a reason, put right.</summary>
[StoredAs("deviation_resolved")]
public sealed record DeviationResolved(string Deviation, FreeText Cause, FreeText Action, FreeText? Reason)
    : ParticipantEvent,
        IParticipantEvent
{
    bool IParticipantEvent.ChangesSignedData => false;

    Exported IParticipantEvent.InExports => new Exported.AsData(Reason);

    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            Reason is null
                ? $"Deviation {Number(Deviation)} was resolved."
                : $"The resolution of deviation {Number(Deviation)} was corrected.",
            Reason,
            new ValueChange("cause", null, Cause.Value),
            new ValueChange("action", null, Action.Value)
        );
}
