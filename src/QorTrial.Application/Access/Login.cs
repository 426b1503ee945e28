using NodaTime;
using QorTrial.Store.Database;

namespace QorTrial.Application.Access;

/// <summary>
/// How a person signs in: all that must stay out of events. It is changed only in a <see cref="LoginTransaction"/>.
/// </summary>
/// <param name="Id">The email address, in lower case.</param>
public sealed record Login(string Id, string Account)
{
    internal static readonly DocumentTable Table = new("login");

    /// <summary>
    /// With a <see cref="Subject"/>, this password signs records but opens no session, so that the institution alone
    /// decides who gets in.
    /// </summary>
    public string? PasswordHash { get; init; }

    /// <summary>The person's identity at an OpenID Connect provider, as <see cref="ProviderIdentity.Key"/>.</summary>
    public string? Subject { get; init; }

    public string? TotpSecret { get; init; }

    /// <summary>Shown to the person, but not yet confirmed with a code.</summary>
    public string? PendingTotpSecret { get; init; }

    /// <summary>The session that gave the password for that secret. No other may see or confirm it.</summary>
    public string? PendingIn { get; init; }

    /// <summary>The time step of the last code that was accepted. No code up to it is accepted again.</summary>
    public long LastTotpStep { get; init; }

    /// <summary>Since the last success or lockout.</summary>
    public int Failures { get; init; }

    public Instant? LockedUntil { get; init; }

    public Instant? LastSignIn { get; init; }

    public override string ToString() => Account;

    internal Login Unlocked() => this with { Failures = 0, LockedUntil = null };

    internal Login WithoutTotp() =>
        this with
        {
            TotpSecret = null,
            PendingTotpSecret = null,
            PendingIn = null,
            LastTotpStep = 0,
        };
}

/// <summary>
/// Who an OpenID Connect provider says has signed in. Its email claim is never used: only issuer and subject are
/// stable.
/// </summary>
/// <param name="ProvedAt">When the provider last checked the person's credentials, if it says.</param>
public sealed record ProviderIdentity(string Issuer, string Subject, Instant? ProvedAt)
{
    internal string Key => $"{Issuer} {Subject}";
}
