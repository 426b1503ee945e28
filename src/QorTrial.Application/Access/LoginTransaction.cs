using System.Linq.Expressions;
using Marten;
using NodaTime;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>
/// A transaction that has locked one person's login on all nodes. Guesses are therefore checked one after another, each
/// counting those before it, and a code cannot be used twice at once.
/// </summary>
internal sealed class LoginTransaction(IDocumentSession session, AccessLedger ledger, Login login, Account account)
{
    public const int MostFailures = 5;
    public const int LockoutMinutes = 15;

    private readonly List<object> facts = [];

    public Login Login { get; set; } = login;

    public Account Account => account;

    public Instant Now => ledger.Now;

    private bool IsLocked => Login.LockedUntil > Now;

    /// <summary>Takes the address's turn even if it is nobody's, and then gives null.</summary>
    public static async Task<LoginTransaction?> OfAddressAsync(
        IDocumentSession session,
        AccessLedger ledger,
        string email
    )
    {
        await AccessLedger.TakeTurnAsync(session, $"login/{email}");
        return
            await session.LoadAsync<Login>(email) is { } login
            && await Account.LoadAsync(session, login.Account) is { Revoked: false } account
            ? new(session, ledger, login, account)
            : null;
    }

    public static Task<LoginTransaction?> OfAccountAsync(
        IDocumentSession session,
        AccessLedger ledger,
        string? account
    ) =>
        Account.IsPerson(account)
            ? FindAsync(session, ledger, login => login.Account == account)
            : Task.FromResult<LoginTransaction?>(null);

    public static async Task<LoginTransaction?> FindAsync(
        IDocumentSession session,
        AccessLedger ledger,
        Expression<Func<Login, bool>> which
    ) =>
        await session.Query<Login>().FirstOrDefaultAsync(which) is { } seen
        && await OfAddressAsync(session, ledger, seen.Id) is { } turn
        && (turn.Login.Account, turn.Login.Subject) == (seen.Account, seen.Subject)
            ? turn
            : null;

    /// <summary>Null if the password is right. It costs the same time whatever the answer.</summary>
    public FailureCause? CheckPassword(Passwords passwords, string password, bool toSignIn = false)
    {
        var hash = passwords.Verify(toSignIn && Login.Subject is not null ? null : Login.PasswordHash, password);
        Login = Login with { PasswordHash = hash ?? Login.PasswordHash };
        return IsLocked ? FailureCause.Locked
            : hash is null ? FailureCause.WrongPassword
            : null;
    }

    /// <summary>Null if the person has no authenticator, or if the code is right, which uses it up.</summary>
    public FailureCause? CheckCode(string? code)
    {
        if (IsLocked || Login.TotpSecret is null)
        {
            return IsLocked ? FailureCause.Locked : null;
        }

        if (TotpCodes.StepOf(Login.TotpSecret, code, Now) is not { } step || step <= Login.LastTotpStep)
        {
            return FailureCause.WrongCode;
        }

        Login = Login with { LastTotpStep = step };
        return null;
    }

    /// <summary>Records the failure and counts it. Attempts during a lockout do not lengthen it.</summary>
    public async Task FailAsync(FailureCause cause, string actor, string? from)
    {
        if (cause != FailureCause.Locked || ledger.Refusals.AdmitsFailedSignIn(from))
        {
            Record(new SignInFailed(account.Id, cause, FreeText.Optional(from)));
        }

        Login = Login with { Failures = Login.Failures + (cause == FailureCause.Locked ? 0 : 1) };
        if (Login.Failures >= MostFailures)
        {
            var now = Now;
            var until = now + Duration.FromMinutes(LockoutMinutes);
            Change(LoginChange.Locked, Login with { Failures = 0, LockedUntil = until });
            await (ledger.OnLockout?.Invoke(session, account, now, until) ?? Task.CompletedTask);
        }

        await CommitAsync(actor);
    }

    /// <summary>
    /// Begins a session. With an authenticator whose code has not been given, that session can do nothing but take the
    /// code.
    /// </summary>
    public async Task<OpenedSession> AdmitAsync(
        SignInMethod method,
        Instant? provedAt,
        string? from,
        bool withCode = false
    )
    {
        var opened = new OpenedSession(
            Secrets.NewToken(),
            AwaitsCode: Login.TotpSecret is not null && !withCode && method != SignInMethod.Demo
        );
        session.Insert(
            new BrowserSession(ApiToken.HashOf(opened.Token), account.Id, method, Now, Now, provedAt, opened.AwaitsCode)
        );
        BrowserSession.Table.QueueDelete(
            session,
            "data ->> 'account' = ? and (data ->> 'started')::timestamptz < ?",
            account.Id,
            (Now - SessionLimits.Longest).ToDateTimeOffset()
        );
        if (!opened.AwaitsCode)
        {
            Login = Login with { Failures = 0, LastSignIn = Now };
            Record(new SignedIn(account.Id, method, withCode, FreeText.Optional(from)));
        }

        await CommitAsync(account.AsCaller().Actor);
        return opened;
    }

    public void Record(object fact) => facts.Add(fact);

    public void Change(LoginChange change, Login changed, FreeText? reason = null)
    {
        Login = changed;
        Record(new LoginChanged(account.Id, change, reason));
    }

    /// <summary>Call it before a new session is begun in this turn.</summary>
    public void EndSessions(CallerSession? except = null)
    {
        var (id, kept) = (account.Id, except?.Id ?? "");
        session.DeleteWhere<BrowserSession>(open => open.Account == id && open.Id != kept);
    }

    /// <summary>Call it before a new link is issued in this turn.</summary>
    public void DropResetLinks()
    {
        var id = account.Id;
        session.DeleteWhere<Invitation>(link => link.Resets == id);
    }

    public void Erase()
    {
        EndSessions();
        DropResetLinks();
        session.Delete(Login);
    }

    /// <summary>Commits the whole session, which ends the turn.</summary>
    public async Task CommitAsync(string actor)
    {
        session.Store(Login);
        await ledger.AppendAsync(session, AccountStreams.OfSignIns(account.Id), actor, facts);
        await session.SaveChangesAsync();
    }
}
