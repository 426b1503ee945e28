using NodaTime;

namespace QorTrial.Application.Lockouts;

/// <summary>What admins are told of one lockout. The record itself is the event <c>login_changed</c>.</summary>
/// <param name="Id">Sorts by time.</param>
/// <param name="Mails">The ids of its deliveries, one for each admin.</param>
internal sealed record Lockout(
    string Id,
    string Account,
    string Name,
    Instant At,
    Instant Until,
    IReadOnlyList<string> Mails
);

/// <summary>Stands until that admin marks that lockout as seen, so that none can hide one from another.</summary>
internal sealed record UnseenLockout(string Id, string Admin, string Lockout);
