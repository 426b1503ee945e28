using Marten;
using Microsoft.Extensions.Logging;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts;
using QorTrial.Application.Mail;
using QorTrial.Store.Events;
using Wolverine.Marten;
using Wolverine.Runtime;

namespace QorTrial.Application.Lockouts;

/// <summary>
/// Tells every admin of a lockout, on their pages and by mail. Both are stored in the lockout's own transaction, so
/// that no lockout goes untold, and the sign-in waits for no mail server.
/// </summary>
internal sealed partial class LockoutAlarm(
    IWolverineRuntime messaging,
    AlertOutbox outbox,
    MailSender mail,
    ILogger<LockoutAlarm> logger
)
{
    public async Task StageAsync(IDocumentSession session, Account account, Instant at, Instant until)
    {
        var admins = await AccountQueries.AdminsAsync(session);
        var lockout = new Lockout($"{Chain.Format(at)}/{Guid.NewGuid():N}", account.Id, account.Name, at, until, []);
        var mails = mail.IsConfigured ? admins.ConvertAll(admin => LockoutMail.To(admin, lockout)) : [];
        session.Insert(lockout with { Mails = mails.ConvertAll(delivery => delivery.Id) });
        session.Insert<UnseenLockout>(
            admins.Select(admin => new UnseenLockout($"{admin}/{lockout.Id}", admin, lockout.Id))
        );
        await outbox.QueueAsync(session, new MartenOutbox(messaging, session), mails);
        LogLockout(account.Id, mails.Count);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The account {Account} is locked after too many wrong tries. Mails to admins: {Mails}."
    )]
    private partial void LogLockout(string account, int mails);
}
