using Marten;
using NodaTime;
using QorTrial.Application.Studies;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Access;

/// <param name="LockedUntil">Null unless the account is locked now.</param>
public sealed record LoginView(
    string Email,
    bool HasPassword,
    bool UsesProvider,
    bool HasTotp,
    Instant? LockedUntil,
    Instant? LastSignIn
);

/// <param name="Login">Null for a service account, and once a person is revoked.</param>
public sealed record AccountView(string Id, string Name, IReadOnlyList<Grant> Grants, bool Revoked, LoginView? Login);

/// <summary>An account as one study sees it: with its roles there, and no others.</summary>
/// <param name="Email">Null for a service account.</param>
public sealed record Member(string Id, string Name, string? Email, IReadOnlyList<Grant> Grants);

/// <summary>Who has access: to the server for admins, and to a study for its managers too.</summary>
public sealed class AccountQueries(IDocumentStore store, AccessLedger ledger, StudyCatalog studies)
{
    /// <param name="prefix"><see cref="Account.PersonPrefix"/> or <see cref="Account.ServicePrefix"/>.</param>
    public async Task<Outcome<Page<AccountView>>> ListAsync(Caller caller, string prefix, Paging paging)
    {
        if (caller.RefuseUnlessAdmin() is { } refusal)
        {
            return refusal;
        }

        await using var session = store.QuerySession();
        const string NameThenId = "lower(data ->> 'name') || ' ' || (data ->> 'account')";
        var streams = await StreamNames.ByFirstEventAsync(
            session,
            AccountStreams.OfAccount(prefix),
            NameThenId,
            paging.After ?? "",
            paging.Limit + 1
        );
        var ids = streams.Select(stream => stream[AccountStreams.OfAccount("").Length..]);
        return paging.Cut(
            await ViewsAsync(session, [.. ids]),
            account => $"{account.Name} {account.Id}",
            account => account
        );
    }

    /// <summary>An admin may look at any account, and everyone at their own.</summary>
    public async Task<Outcome<AccountView>> FindAsync(Caller caller, string id)
    {
        await using var session = store.QuerySession();
        return id != caller.Account && caller.RefuseUnlessAdmin() is { } refusal ? refusal
            : await ViewsAsync(session, [id]) is [var account] ? account
            : Account.Missing(id);
    }

    public async Task<Outcome<Page<Member>>> MembersAsync(Caller caller, string study, Paging paging)
    {
        if (await RefuseAsync(caller, study) is { } refusal)
        {
            return refusal;
        }

        await using var session = store.QuerySession();
        var ever = (await session.Events.FetchStreamAsync(AccountStreams.OfStudyAccess(study)))
            .Select(stored => stored.Data)
            .OfType<GrantsChanged>()
            .Select(change => change.Account);
        var members = (await ViewsAsync(session, [.. ever.Distinct()]))
            .Where(account => !account.Revoked)
            .Select(account => MemberOf(account, study));
        return Cut(
            members.Where(member => member.Grants.Count > 0),
            member => $"{(member.Email is null ? "service" : "person")} {member.Name} {member.Id}",
            paging
        );
    }

    /// <summary>One of a study's people or, with null for the study, any account that is not revoked.</summary>
    public async Task<Outcome<Member>> MemberAsync(Caller caller, string? study, string id)
    {
        await using var session = store.QuerySession();
        return await RefuseAsync(caller, study) is { } refusal ? refusal
            : await ViewsAsync(session, [id]) is [{ Revoked: false } account]
            && MemberOf(account, study) is var member
            && (study is null || member is { Email: not null, Grants.Count: > 0 })
                ? member
            : Account.Missing(id);
    }

    /// <summary>The links that can still be accepted: a study's, or with null the whole server's.</summary>
    public async Task<Outcome<Page<InvitationView>>> InvitationsAsync(Caller caller, string? study, Paging paging)
    {
        if (await RefuseAsync(caller, study) is { } refusal)
        {
            return refusal;
        }

        await using var session = store.QuerySession();
        var all = await session.Query<Invitation>().ToListAsync();
        var issuers = (
            await AccountsAsync(session, [.. all.Select(link => link.Issuer).OfType<string>().Distinct()])
        ).ToDictionary(account => account.Id);
        var open = all.Where(link => link.StandsAt(ledger.Now, issuers.GetValueOrDefault(link.Issuer ?? "")))
            .Select(link => link.View());
        return Cut(
            study is null
                ? open
                : open.Select(link => link with { Grants = Grant.In(study, link.Grants) })
                    .Where(link => link.Grants.Count > 0),
            link => $"{link.Name} {link.Id}",
            paging
        );
    }

    /// <summary>Every role that the caller can give: in one study or, with null, anywhere.</summary>
    public async Task<IReadOnlyList<Grant>> GrantableAsync(Caller caller, string? onlyStudy)
    {
        await using var session = store.QuerySession();
        var ids = onlyStudy is null ? await StreamNames.IdsAsync(session, Streams.StudyKind) : [onlyStudy];
        List<Grant> grantable = onlyStudy is null && caller.IsAdmin ? [new(Role.Admin)] : [];
        foreach (var id in ids.Where(caller.Administers))
        {
            var sites = (await studies.FindAsync(id))?.Latest.Sites ?? [];
            grantable.AddRange(
                new[] { Role.Coordinator, Role.Investigator, Role.Monitor, Role.Pharmacist }.SelectMany(role =>
                    sites.Select(site => new Grant(role, id, site.Id))
                )
            );
            grantable.AddRange(
                new[] { Role.Monitor, Role.Committee, Role.Manager, Role.Statistician, Role.UnblindedCommittee }.Select(
                    role => new Grant(role, id)
                )
            );
        }

        return grantable.FindAll(caller.MayGive);
    }

    /// <summary>The ids of the people who are admins now. Service accounts have no address, and are left out.</summary>
    internal static async Task<List<string>> AdminsAsync(IQuerySession session)
    {
        var people = await session.Query<Login>().Select(login => login.Account).ToListAsync();
        return
        [
            .. (await AccountsAsync(session, [.. people]))
                .Where(account => account.IsAdmin)
                .Select(account => account.Id),
        ];
    }

    private static Member MemberOf(AccountView account, string? study) =>
        new(
            account.Id,
            account.Name,
            account.Login?.Email,
            study is null ? account.Grants : Grant.In(study, account.Grants)
        );

    private static Page<T> Cut<T>(IEnumerable<T> items, Func<T, string> keyOf, Paging paging) =>
        paging.Cut(
            [
                .. items
                    .Where(item => StringComparer.OrdinalIgnoreCase.Compare(keyOf(item), paging.After) > 0)
                    .OrderBy(keyOf, StringComparer.OrdinalIgnoreCase),
            ],
            keyOf,
            item => item
        );

    private static async Task<List<Account>> AccountsAsync(IQuerySession session, string[] ids)
    {
        var streams = Array.ConvertAll(ids, AccountStreams.OfAccount);
        var events = (
            await session.Events.QueryAllRawEvents().Where(stored => stored.StreamKey.IsOneOf(streams)).ToListAsync()
        )
            .OrderBy(stored => stored.Version)
            .ToLookup(stored => stored.StreamKey);
        return [.. streams.Select(stream => Account.Fold(events[stream])).OfType<Account>()];
    }

    private async Task<Refusal?> RefuseAsync(Caller caller, string? study) =>
        caller.RefuseUnlessAdministers([study])
        ?? (
            study is null || await studies.FindAsync(study) is not null
                ? null
                : Refusal.NotFound("study", $"There is no study {Quote.Of(study)}.")
        );

    private async Task<List<AccountView>> ViewsAsync(IQuerySession session, string[] ids)
    {
        var logins = (
            await session.Query<Login>().Where(login => login.Account.IsOneOf(ids)).ToListAsync()
        ).ToDictionary(
            login => login.Account,
            login => new LoginView(
                login.Id,
                login.PasswordHash is not null,
                login.Subject is not null,
                login.TotpSecret is not null,
                login.LockedUntil > ledger.Now ? login.LockedUntil : null,
                login.LastSignIn
            )
        );
        return (await AccountsAsync(session, ids)).ConvertAll(account => new AccountView(
            account.Id,
            account.Name,
            account.Grants,
            account.Revoked,
            logins.GetValueOrDefault(account.Id)
        ));
    }
}
