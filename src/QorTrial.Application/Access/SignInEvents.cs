using QorTrial.Domain;
using QorTrial.Domain.Events;
using static QorTrial.Application.Access.AccessWords;
using static QorTrial.Domain.Events.ValueWords;

namespace QorTrial.Application.Access;

public enum SignInMethod
{
    Password,
    Provider,
    Demo,
}

public enum FailureCause
{
    UnknownPerson,
    WrongPassword,
    WrongCode,
    Locked,
}

public enum LoginChange
{
    PasswordSet,
    ProviderBound,
    TotpEnabled,
    TotpRemoved,
    Locked,
    Unlocked,
    ResetLinkIssued,
}

/// <summary>A person proved who they are, and a session began.</summary>
/// <param name="From">The network address. It is free text so that it enters the chain salted.</param>
[StoredAs("signed_in")]
public sealed record SignedIn(string Account, SignInMethod Method, bool WithCode, FreeText? From) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"Signed in by {Words(Method)}{(WithCode ? " and code" : "")}{FromAddress(From?.Value)}.");
}

/// <summary>A proof of identity failed, at sign-in or when asked for again. What was typed is never kept.</summary>
/// <param name="Account">Null when the address or the provider's identity is nobody's.</param>
[StoredAs("sign_in_failed")]
public sealed record SignInFailed(string? Account, FailureCause Cause, FreeText? From) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"A proof of identity failed{(Account is null ? "" : $" for {Account}")}{FromAddress(From?.Value)}: "
                + $"{Words(Cause)}."
        );
}

/// <summary>A person ended their session.</summary>
[StoredAs("signed_out")]
public sealed record SignedOut(string Account) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new("Signed out.");
}

/// <summary>How a person signs in, or whether they can, changed.</summary>
[StoredAs("login_changed")]
public sealed record LoginChanged(string Account, LoginChange Change, FreeText? Reason = null) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"The sign-in of {Account} changed: "
                + $"{Words(Change).Replace("totp", "authenticator", StringComparison.Ordinal)}.",
            Reason
        );
}
