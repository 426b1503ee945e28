using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Alerts.Topics;
using QorTrial.Application.Mail;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Lockouts;

/// <summary>The mail that tells one admin of one lockout. It is sent and retried as any other delivery is.</summary>
internal static class LockoutMail
{
    public const string Type = "account.locked";

    /// <summary>It holds no network address, because a redaction does not reach deliveries.</summary>
    public static Delivery To(string admin, Lockout lockout) =>
        Delivery.Of(
            Streams.Server,
            rule: null,
            matter: $"{admin}/{lockout.Id}",
            Type,
            new { lockout.Account, lockout.Until },
            $"The account of {lockout.Name} ({lockout.Account}) was locked "
                + $"at {SiteTime.Of(lockout.At, DateTimeZone.Utc)}, "
                + $"after {LoginTransaction.MostFailures} wrong passwords or codes in a row. "
                + $"The lock ends at {SiteTime.Of(lockout.Until, DateTimeZone.Utc)}.",
            lockout.At
        );

    /// <summary>Null if its recipient has ceased to be an admin while it waited.</summary>
    public static async Task<Letter?> LetterOfAsync(IDocumentStore store, Delivery delivery, PublicUrl publicUrl)
    {
        var admin = delivery.Matter.Split('/')[0];
        await using var session = store.QuerySession();
        if (
            await Account.LoadAsync(session, admin) is not { IsAdmin: true }
            || await session.Query<Login>().FirstOrDefaultAsync(login => login.Account == admin) is not { } own
        )
        {
            return null;
        }

        var where = publicUrl.Of("/lockouts") is { } url ? $"Details: {url}\n\n" : "";
        return new(
            delivery.Id,
            own.Id,
            "[QorTrial] An account was locked",
            $"{delivery.Text}\n\n"
                + "Ask the person whether the tries were theirs. If not, someone may be guessing their password: "
                + "the access log has each try.\n\n"
                + $"{where}QorTrial sends this to every admin of the server.\n"
        );
    }
}
