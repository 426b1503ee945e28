using Marten;
using QorTrial.Application.Storage;
using QorTrial.Store.Events;

namespace QorTrial.Application.Access;

/// <summary>Tells who a token belongs to, and gives a new server its first admin's token.</summary>
public sealed class Accounts(IDocumentStore store, ClusterCache cache, AccessLedger ledger)
{
    /// <summary>Null for a token that is unknown or revoked.</summary>
    public ValueTask<Caller?> AuthenticateAsync(string token)
    {
        var hash = ApiToken.HashOf(token);
        return cache.GetAsync($"token/{hash}", async () =>
        {
            await using var session = store.QuerySession();
            return
                await session.LoadAsync<ApiToken>(hash) is { } known
                && await Account.LoadAsync(session, known.Account) is { Revoked: false } account
                ? account.AsCaller()
                : null;
        });
    }

    /// <summary>
    /// How events name the account that a token was given to, even a revoked one. Null for an unknown token.
    /// </summary>
    public async Task<string?> ActorOfAsync(string token)
    {
        await using var session = store.QuerySession();
        return await session.LoadAsync<ApiToken>(ApiToken.HashOf(token)) is { } known
            ? (await Account.LoadAsync(session, known.Account))?.AsCaller().Actor
            : null;
    }

    public async Task<bool> AnyAsync()
    {
        await using var session = store.QuerySession();
        return await AnyAsync(session);
    }

    /// <summary>False, and nothing is changed, if the server has accounts already.</summary>
    public async Task<bool> CreateFirstAdminAsync(string token)
    {
        await using var session = store.LightweightSession();
        await AccessLedger.TakeRightsTurnAsync(session);
        if (await AnyAsync(session))
        {
            return false;
        }

        await OpenAsync(
            session,
            Caller.System,
            new(Account.ServicePrefix + "first", "admin", [new(Role.Admin)]),
            token
        );
        await session.SaveChangesAsync();
        return true;
    }

    internal static Task<bool> AnyAsync(IQuerySession session) =>
        StreamNames.AnyAsync(session, AccountStreams.OfAccount(""));

    internal async Task OpenAsync(IDocumentSession session, string actor, ServiceAccountCreated account, string token)
    {
        await AccessLedger.TakeRightsTurnAsync(session);
        await ledger.ChangeRightsAsync(
            session,
            actor,
            account,
            new(account.Account, account.Name, account.Grants, [], null, null)
        );
        session.Insert(new ApiToken(ApiToken.HashOf(token), account.Account));
    }
}
