using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Events;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;
using QorTrial.Trial.Studies;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Links;

public enum LinkState
{
    Active,

    /// <summary>The visit's window has not opened yet.</summary>
    Waiting,

    /// <summary>None of its forms is left to answer.</summary>
    Finished,
    Expired,
    Revoked,
    Withdrawn,
    Locked,
}

/// <summary>A way for one participant to answer some of one visit's forms, with no account.</summary>
/// <param name="Id">The hash of its token, which is kept nowhere.</param>
/// <param name="Name">How staff and events know it.</param>
public sealed record ParticipantLink(
    string Id,
    string Name,
    string Study,
    string ParticipantKey,
    string Visit,
    IReadOnlyList<string> Instruments,
    string Language,
    Instant IssuedAt,
    Instant ExpiresAt,
    bool Revoked = false
)
{
    /// <summary>What the token follows in an address.</summary>
    public const string Path = "/answer/";

    internal string Stream => $"{Streams.OfStudy(Study)}/link/{Name}";

    internal string Actor => $"participant by {Name}";

    /// <summary>
    /// The scheduled forms that are the participant's to fill in. One whose window has passed is still wanted, as a
    /// late one, unless staff have marked it missed.
    /// </summary>
    public static IEnumerable<ScheduledForm> Answerable(Casebook casebook) =>
        casebook.Schedule.Forms.Where(form =>
            (
                form.IsOutstanding
                || (form.Status == FormStatus.Missed && !casebook.Participant.MarkedMissed.Contains(form.Id))
            ) && casebook.DefinitionOf(form).IsForParticipants
        );

    internal IEnumerable<ScheduledForm> FormsIn(Casebook casebook) =>
        Answerable(casebook).Where(form => form.Visit.Id == Visit && Instruments.Contains(form.Instrument));

    internal LinkState StateIn(Casebook casebook) =>
        Revoked ? LinkState.Revoked
        : casebook.Now >= ExpiresAt ? LinkState.Expired
        : casebook.Participant.Withdrawal is not null ? LinkState.Withdrawn
        : casebook.RefuseIfLocked() is not null ? LinkState.Locked
        : FormsIn(casebook).FirstOrDefault() is not { } first ? LinkState.Finished
        : first.Status == FormStatus.Upcoming ? LinkState.Waiting
        : LinkState.Active;
}

/// <summary>A participant was given a link to these forms. Its token is no part of the history.</summary>
[StoredAs("link_issued")]
public sealed record LinkIssued(
    string Link,
    string ParticipantKey,
    string Participant,
    string Site,
    string Visit,
    IReadOnlyList<string> Instruments,
    string Language,
    Instant ExpiresAt
) : IAboutParticipant, IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"The participant link {Link} was issued to {Participant} for {terms.Instruments(Instruments)} "
                + $"of {Visit}, in {Language}."
        );
}

/// <summary>A link was stopped for good.</summary>
[StoredAs("link_revoked")]
public sealed record LinkRevoked(string Link, string ParticipantKey, string Participant, string Site, FreeText? Reason)
    : IAboutParticipant,
        IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"The participant link {Link} of {Participant} was revoked.", Reason);
}
