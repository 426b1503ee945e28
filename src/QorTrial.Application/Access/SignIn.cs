using Marten;
using NodaTime;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>Begins sessions. Each method's <c>from</c> is the caller's network address, for the audit trail.</summary>
public sealed class SignIn(IDocumentStore store, AccessLedger ledger, Passwords passwords)
{
    /// <summary>One answer for an unknown address, a wrong password and a locked account.</summary>
    private static readonly Refusal Wrong = Refusal.Invalid(
        "credentials",
        "The email address or password is wrong. "
            + $"After {LoginTransaction.MostFailures} wrong tries, "
            + $"an account is locked for {LoginTransaction.LockoutMinutes} minutes."
    );

    private static readonly Duration TimeForCode = Duration.FromMinutes(5);

    /// <summary>Guesses at one address wait here, where they hold no database connection.</summary>
    private readonly KeyedLocks queue = new();

    public async Task<Outcome<OpenedSession>> WithPasswordAsync(string email, string password, string? from)
    {
        var address = AccountShapes.AddressOf(email) ?? "";
        using var place = await queue.EnterAsync(address, CancellationToken.None);
        await using var session = store.LightweightSession();
        if (await LoginTransaction.OfAddressAsync(session, ledger, address) is not { } turn)
        {
            passwords.Verify(null, password);
            await RecordStrangerAsync(session, from);
            return Wrong;
        }

        if (turn.CheckPassword(passwords, password, toSignIn: true) is { } cause)
        {
            await turn.FailAsync(cause, Caller.Anonymous, from);
            return Wrong;
        }

        return await turn.AdmitAsync(SignInMethod.Password, turn.Now, from);
    }

    /// <summary>Only an identity that has accepted an invitation gets in.</summary>
    public async Task<Outcome<OpenedSession>> WithProviderAsync(ProviderIdentity identity, string? from)
    {
        await using var session = store.LightweightSession();
        var key = identity.Key;
        if (await LoginTransaction.FindAsync(session, ledger, login => login.Subject == key) is { } turn)
        {
            return await turn.AdmitAsync(SignInMethod.Provider, identity.ProvedAt, from);
        }

        await RecordStrangerAsync(session, from);
        return Refusal.Forbidden(
            "provider",
            "Your institution knows you, but you have no account here. Open the invitation link that you were given."
        );
    }

    /// <summary>Exchanges a session that awaits its code for a whole one, under a new token.</summary>
    public async Task<Outcome<OpenedSession>> WithCodeAsync(string token, string code, string? from)
    {
        var id = ApiToken.HashOf(token);
        using var place = await queue.EnterAsync(id, CancellationToken.None);
        await using var session = store.LightweightSession();
        var turn = await LoginTransaction.OfAccountAsync(
            session,
            ledger,
            (await session.LoadAsync<BrowserSession>(id))?.Account
        );

        // Read again, since the session may have been ended while this waited for its turn.
        if (
            turn is null
            || await session.LoadAsync<BrowserSession>(id) is not { AwaitsCode: true } waiting
            || turn.Now >= waiting.Started + TimeForCode
        )
        {
            return Refusal.Conflict("sign-in-lapsed", "code", "This sign-in has lapsed. Start again.");
        }

        if (turn.CheckCode(code) is { } cause)
        {
            await turn.FailAsync(cause, Caller.Anonymous, from);
            return Reauthentication.RefusalOf(cause);
        }

        session.Delete(waiting);
        return await turn.AdmitAsync(waiting.Method, waiting.ProvedAt, from, withCode: true);
    }

    private async Task RecordStrangerAsync(IDocumentSession session, string? from)
    {
        if (!ledger.Refusals.AdmitsFailedSignIn(from))
        {
            return;
        }

        var stream = AccountStreams.OfSignIns("unknown");
        await AccessLedger.TakeTurnAsync(session, stream);
        await ledger.AppendAsync(
            session,
            stream,
            Caller.Anonymous,
            [new SignInFailed(null, FailureCause.UnknownPerson, FreeText.Optional(from))]
        );
        await session.SaveChangesAsync();
    }
}
