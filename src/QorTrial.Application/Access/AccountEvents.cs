using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Events;
using static QorTrial.Application.Access.AccessWords;

namespace QorTrial.Application.Access;

/// <summary>A program was given an identity and roles. Its token is no part of the history.</summary>
[StoredAs("service_account_created")]
public sealed record ServiceAccountCreated(string Account, string Name, IReadOnlyList<Grant> Grants) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"The service account {Name} ({Account}) was created.", null, Roles([], Grants));
}

/// <summary>A member of staff got an account. Their address and credentials are no part of the history.</summary>
/// <param name="Invitation">Null for a server's first admin.</param>
[StoredAs("person_joined")]
public sealed record PersonJoined(string Account, string Name, IReadOnlyList<Grant> Grants, string? Invitation)
    : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"{Name} ({Account}) joined{By(Invitation)}.", null, Roles([], Grants));
}

/// <summary>An account gained or lost roles. A study's copy holds only that study's.</summary>
[StoredAs("grants_changed")]
public sealed record GrantsChanged(
    string Account,
    string Name,
    IReadOnlyList<Grant> Granted,
    IReadOnlyList<Grant> Withdrawn,
    string? Invitation,
    FreeText? Reason
) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"The roles of {Name} ({Account}) changed{By(Invitation)}.", Reason, Roles(Withdrawn, Granted));
}

/// <summary>An account lost all access, for good.</summary>
[StoredAs("account_revoked")]
public sealed record AccountRevoked(string Account, FreeText Reason) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new($"The account {Account} was revoked.", Reason);
}

/// <summary>Roles were offered to whoever holds a link.</summary>
[StoredAs("person_invited")]
public sealed record PersonInvited(string Invitation, IReadOnlyList<Grant> Grants, Instant Expires) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"The invitation {Invitation} was issued.", null, Roles([], Grants));
}

/// <summary>That offer was taken back before anyone had accepted it.</summary>
[StoredAs("invitation_withdrawn")]
public sealed record InvitationWithdrawn(string Invitation) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new($"The invitation {Invitation} was withdrawn.");
}
