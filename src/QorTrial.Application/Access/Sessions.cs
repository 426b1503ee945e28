using Marten;
using NodaTime;
using NodaTime.Text;

namespace QorTrial.Application.Access;

/// <summary>
/// Tells whose a session cookie is, and ends sessions. Nothing is cached, so a change holds on every node at once.
/// </summary>
public sealed class Sessions(IDocumentStore store, AccessLedger ledger, SessionLimits limits)
{
    /// <summary>Activity is written down no more often than this.</summary>
    private static readonly Duration Grain = Duration.FromSeconds(15);

    /// <summary>Null for a session that is unknown, has ended, or still awaits its code.</summary>
    public async Task<Caller?> AuthenticateAsync(string token)
    {
        var now = ledger.Now;
        await using var session = store.LightweightSession();
        if (
            await session.LoadAsync<BrowserSession>(ApiToken.HashOf(token)) is not { AwaitsCode: false } open
            || now >= open.LastSeen + limits.Idle
            || now >= open.Started + limits.Absolute
            || await Account.LoadAsync(session, open.Account) is not { Revoked: false } account
        )
        {
            return null;
        }

        if (now >= open.LastSeen + Grain)
        {
            // Storing the whole document would bring back a session that has just been ended.
            BrowserSession.Table.QueueSetMember(session, open.Id, "lastSeen", InstantPattern.ExtendedIso.Format(now));
            await session.SaveChangesAsync();
        }

        return account.AsCaller() with
        {
            Session = new(open.Id, open.ProvedAt),
        };
    }

    public async Task EndAsync(string token)
    {
        await using var session = store.LightweightSession();
        if (
            await session.LoadAsync<BrowserSession>(ApiToken.HashOf(token)) is { } open
            && await LoginTransaction.OfAccountAsync(session, ledger, open.Account) is { } turn
        )
        {
            session.Delete(open);
            if (!open.AwaitsCode)
            {
                turn.Record(new SignedOut(open.Account));
            }

            await turn.CommitAsync(turn.Account.AsCaller().Actor);
        }
    }
}
