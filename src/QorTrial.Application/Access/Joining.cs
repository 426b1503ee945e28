using Marten;
using QorTrial.Application.Studies;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>
/// How people come by an account or by further roles: through an invitation, or as a new server's first admin.
/// </summary>
public sealed class Joining(IDocumentStore store, AccessLedger ledger, Passwords passwords)
{
    public static readonly Refusal Gone = Refusal.NotFound(
        "link",
        "This link has been used, has expired or was withdrawn. Ask for a new one."
    );

    private static readonly Refusal Taken = Refusal.Conflict(
        "has-account",
        "link",
        "You already have an account. Sign in, and then open this link again."
    );

    /// <summary>A property, because the constructor is released and cannot take another parameter.</summary>
    internal StudyCatalog Studies { get; init; } = null!;

    /// <summary>Changes nothing, since mail scanners open links.</summary>
    public async Task<Outcome<InvitationView>> OpenAsync(string token)
    {
        await using var session = store.QuerySession();
        return await Invitation.FindAsync(session, token, ledger.Now) is { } invitation ? invitation.View() : Gone;
    }

    public Task<Outcome<OpenedSession>> WithPasswordAsync(string token, string password, string? from) =>
        UseAsync<OpenedSession>(token, async (session, invitation, existing) =>
        {
            var turn = PasswordRules.Refuse(password, invitation.Name, invitation.Email)
                ?? await ClaimAsync(session, invitation, existing);
            return await turn.Then(claimed => AdmitWithPasswordAsync(claimed, password, from));
        });

    public Task<Outcome<OpenedSession>> WithProviderAsync(string token, ProviderIdentity identity, string? from) =>
        UseAsync<OpenedSession>(token, async (session, invitation, existing) =>
        {
            var key = identity.Key;
            var bound = await session.Query<Login>().FirstOrDefaultAsync(login => login.Subject == key);
            var turn =
                bound is not null && bound.Account != invitation.Resets
                    ? Taken
                    : await ClaimAsync(session, invitation, existing);
            if (turn.IsRefused)
            {
                return turn.Refusal;
            }

            turn.Value.Change(LoginChange.ProviderBound, turn.Value.Login with { Subject = key, PasswordHash = null });
            return await turn.Value.AdmitAsync(SignInMethod.Provider, identity.ProvedAt, from);
        });

    /// <summary>Adds the invitation's roles to the caller's account, which must have the invited address.</summary>
    public Task<Outcome<Account>> AsMemberAsync(string token, Caller caller) =>
        UseAsync<Account>(token, async (session, invitation, existing) =>
        {
            if (invitation.Resets is not null || existing is null || existing.Account.Id != caller.Account)
            {
                return Refusal.Forbidden(
                    "link",
                    $"This invitation is for {invitation.Email}, and you are signed in as someone else."
                );
            }

            var account = existing.Account;
            if (await RefuseRolesAsync(invitation, account) is { } refusal)
            {
                return refusal;
            }

            var change = new GrantsChanged(
                account.Id,
                account.Name,
                [.. invitation.Grants.Except(account.Grants)],
                [],
                invitation.Id,
                null
            );
            await ledger.ChangeRightsAsync(session, caller.Actor, change, change);
            await session.SaveChangesAsync();
            return account.After(change);
        });

    /// <summary>The caller has checked the set-up link. Refused once the server has any account.</summary>
    public async Task<Outcome<OpenedSession>> AsFirstAdminAsync(
        string name,
        string email,
        string password,
        string? from
    )
    {
        var person = new NewPerson(name.Trim(), email, [new(Role.Admin)]);
        Fault[] faults =
        [
            .. InvitePersonHandler.Shape.Refuse(person)?.Faults ?? [],
            .. PasswordRules.Refuse(password, name, email)?.Faults ?? [],
        ];
        if (faults.Length > 0)
        {
            return Refusal.Invalid(faults);
        }

        await using var session = store.LightweightSession();
        await AccessLedger.TakeRightsTurnAsync(session);
        return await Accounts.AnyAsync(session)
            ? Gone
            : await AdmitWithPasswordAsync(
                await CreateAsync(session, Secrets.NewId(Account.PersonPrefix), person, invitation: null),
                password,
                from
            );
    }

    /// <summary>The session holds the turn for rights, and the address is free.</summary>
    internal async Task<LoginTransaction> CreateAsync(
        IDocumentSession session,
        string id,
        NewPerson person,
        string? invitation
    )
    {
        var account = new Account(id, person.Name, person.Grants, Revoked: false);
        await ledger.ChangeRightsAsync(
            session,
            account.AsCaller().Actor,
            new PersonJoined(id, person.Name, person.Grants, invitation),
            new(id, person.Name, person.Grants, [], invitation, null)
        );
        return new(session, ledger, new(AccountShapes.AddressOf(person.Email)!, id), account);
    }

    private async Task<Outcome<OpenedSession>> AdmitWithPasswordAsync(
        LoginTransaction turn,
        string password,
        string? from
    )
    {
        turn.Change(
            LoginChange.PasswordSet,
            turn.Login with
            {
                PasswordHash = passwords.Hash(password),
                Subject = null,
            }
        );
        return await turn.AdmitAsync(SignInMethod.Password, turn.Now, from);
    }

    /// <summary>
    /// The login whose credentials the link may set: a new one, or the one that an admin chose to reset.
    /// </summary>
    private async Task<Outcome<LoginTransaction>> ClaimAsync(
        IDocumentSession session,
        Invitation invitation,
        LoginTransaction? existing
    )
    {
        if (existing?.Account.Id != invitation.Resets)
        {
            return invitation.Resets is null ? Taken : Gone;
        }

        if (existing is null)
        {
            return await RefuseRolesAsync(invitation, account: null)
                ?? (Outcome<LoginTransaction>)
                    await CreateAsync(
                        session,
                        Secrets.NewId(Account.PersonPrefix),
                        new(invitation.Name, invitation.Email, invitation.Grants),
                        invitation.Id
                    );
        }

        existing.Login = existing.Login.Unlocked();
        existing.EndSessions();
        return existing;
    }

    /// <summary>The account's roles, or the study's blinding, may have changed since the link was issued.</summary>
    private Task<Refusal?> RefuseRolesAsync(Invitation invitation, Account? account) =>
        UnblindedRoles.RefuseAsync(account, invitation.Grants, invitation.Issuer, Studies, "link");

    /// <summary>The link is used up if the work commits the session.</summary>
    private async Task<Outcome<T>> UseAsync<T>(
        string token,
        Func<IDocumentSession, Invitation, LoginTransaction?, Task<Outcome<T>>> work
    )
        where T : class
    {
        await using var session = store.LightweightSession();
        if (await Invitation.FindAsync(session, token, ledger.Now) is not { } seen)
        {
            return Gone;
        }

        var existing = await LoginTransaction.OfAddressAsync(session, ledger, seen.Email);
        await AccessLedger.TakeRightsTurnAsync(session);
        if (await Invitation.FindAsync(session, token, ledger.Now) is not { } invitation)
        {
            return Gone;
        }

        session.Delete(invitation);
        return await work(
            session,
            invitation,
            existing is null
                ? null
                : new(session, ledger, existing.Login, (await Account.LoadAsync(session, existing.Account.Id))!)
        );
    }
}
