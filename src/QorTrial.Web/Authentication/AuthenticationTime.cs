using System.Globalization;
using NodaTime;
using QorTrial.Domain;

namespace QorTrial.Web.Authentication;

/// <summary>
/// Checks the <c>auth_time</c> of an identity token. The request for a fresh sign-in passes through the browser, where
/// it can be removed, and a provider may ignore it. Only this signed claim shows that the person at a shared computer
/// is not using the last one's session at the provider. ASP.NET Core 10 does not check it.
/// </summary>
internal static class AuthenticationTime
{
    /// <summary>Sent as <c>max_age</c>, which obliges the provider to give the claim.</summary>
    public static readonly Duration MaxAge = Duration.FromMinutes(1);

    /// <summary>How far the provider's clock may be from this server's.</summary>
    private static readonly Duration ClockGrace = Duration.FromMinutes(1);

    /// <summary>Null if the provider checked the person's credentials for this sign-in.</summary>
    /// <param name="claim">Seconds since 1970, which may have a fraction.</param>
    /// <param name="askedAt">
    /// When the browser was sent to the provider. The age counts from then and not from now, because a person may spend
    /// minutes on a second factor or a consent page after giving their password.
    /// </param>
    /// <param name="provedAt">Never later than now.</param>
    public static Refusal? Refuse(string? claim, Instant askedAt, Instant now, out Instant provedAt)
    {
        provedAt = default;
        if (
            !decimal.TryParse(claim, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
            || seconds < 0
            || seconds > Instant.MaxValue.ToUnixTimeSeconds()
        )
        {
            return Fault(
                "provider-time-missing",
                "Your institution did not say when it checked who you are. "
                    + "Tell this server's operator that its token has no usable auth_time."
            );
        }

        var stated = Instant.FromUnixTimeSeconds((long)seconds);
        provedAt = Instant.Min(stated, now);
        return stated > now + ClockGrace
                ? Fault(
                    "provider-time-ahead",
                    "Your institution says that it checked who you are at a time still to come. "
                        + "Tell this server's operator that the two clocks differ."
                )
            : stated < askedAt - MaxAge - ClockGrace
                ? Fault(
                    "provider-time-stale",
                    "Your institution relied on an earlier sign-in, and did not check who you are now. "
                        + "Sign out there, and start again."
                )
            : null;
    }

    private static Refusal Fault(string code, string message) =>
        new(RefusalKind.Malformed, code, [new("provider", message)]);
}
