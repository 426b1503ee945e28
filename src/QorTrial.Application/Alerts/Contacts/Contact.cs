using QorTrial.Domain.Events;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Alerts.Contacts;

/// <summary>
/// How to reach a participant. This document is the only place that holds it; erasing leaves it blank.
/// </summary>
/// <param name="Id">The participant's key.</param>
/// <param name="Language">Null takes the site's.</param>
public sealed record Contact(string Id, string Study, string? Email, string? Language)
{
    public override string ToString() => Id;
}

/// <summary>Contact details were given or changed. They are no part of the history.</summary>
[StoredAs("contact_recorded")]
public sealed record ContactRecorded(string ParticipantKey, string Participant, string Site)
    : IAboutParticipant,
        IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new($"Contact details were recorded for {Participant}.");
}

/// <summary>Contact details were erased.</summary>
[StoredAs("contact_erased")]
public sealed record ContactErased(string ParticipantKey, string Participant, string Site)
    : IAboutParticipant,
        IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new($"The contact details of {Participant} were erased.");
}
