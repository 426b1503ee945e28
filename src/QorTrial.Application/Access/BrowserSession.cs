using NodaTime;
using QorTrial.Store.Database;

namespace QorTrial.Application.Access;

/// <summary>
/// A person's stay in one browser. It is in the database, so that every node knows it and any can end it.
/// </summary>
/// <param name="Id">The hash of the cookie's value.</param>
/// <param name="ProvedAt">When the person last gave their credentials, here or at their provider.</param>
public sealed record BrowserSession(
    string Id,
    string Account,
    SignInMethod Method,
    Instant Started,
    Instant LastSeen,
    Instant? ProvedAt,
    bool AwaitsCode
)
{
    internal static readonly DocumentTable Table = new("browser_session");
}

/// <param name="Token">The cookie's value.</param>
public sealed record OpenedSession(string Token, bool AwaitsCode);

/// <summary>A session ends after this long without a request, and after this long in any case.</summary>
public sealed record SessionLimits(Duration Idle, Duration Absolute)
{
    public static readonly SessionLimits Default = new(Duration.FromMinutes(30), Duration.FromHours(12));

    /// <summary>No limit is set above this, so older sessions can be deleted.</summary>
    public static readonly Duration Longest = Duration.FromDays(7);
}
