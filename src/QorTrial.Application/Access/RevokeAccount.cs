using FluentValidation;
using Marten;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>
/// Ends an account. A person's address, credentials and sessions are erased, so the address can be invited afresh.
/// </summary>
public sealed record RevokeAccount(Caller Caller, string Account, string Reason) : Request<Account>(Caller);

public static class RevokeAccountHandler
{
    private static readonly InlineValidator<RevokeAccount> Shape = new()
    {
        validator => validator.RuleFor(request => request.Reason).RequiredText(),
    };

    public static async Task<Outcome<Account>> Handle(
        RevokeAccount request,
        IDocumentSession session,
        AccessLedger ledger,
        ClusterCache cache
    )
    {
        if ((request.Caller.RefuseUnlessAdmin() ?? Shape.Refuse(request)) is { } refusal)
        {
            return refusal;
        }

        var person = await LoginTransaction.OfAccountAsync(session, ledger, request.Account);
        await AccessLedger.TakeRightsTurnAsync(session);
        if (await Account.LoadAsync(session, request.Account) is not { } account)
        {
            return Account.Missing(request.Account);
        }

        if (account.Id == request.Caller.Account)
        {
            return Refusal.Conflict(
                "own-account",
                "account",
                "An admin cannot revoke their own account, which could leave the server with none. Use another admin's."
            );
        }

        if (!account.Revoked)
        {
            await ledger.ChangeRightsAsync(
                session,
                request.Caller.Actor,
                new AccountRevoked(account.Id, request.Reason),
                new(account.Id, account.Name, [], account.Grants, null, request.Reason)
            );
            person?.Erase();
        }

        var revoked = account with { Revoked = true };
        request.Idempotency?.Remember(session, revoked);
        await cache.CommitAsync(session);
        return revoked;
    }
}
