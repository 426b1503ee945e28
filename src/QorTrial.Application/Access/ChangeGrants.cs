using FluentValidation;
using Marten;
using QorTrial.Application.Storage;
using QorTrial.Application.Studies;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>
/// A difference, not a whole list, so that two people who change one account do not undo each other's work.
/// </summary>
public sealed record GrantChange(
    IReadOnlyList<Grant>? Grant = null,
    IReadOnlyList<Grant>? Withdraw = null,
    string? Reason = null
);

/// <summary>
/// An admin changes anyone's roles. A manager changes the blinded ones in their own studies, of people who already have
/// a role there.
/// </summary>
public sealed record ChangeGrants(Caller Caller, string Account, GrantChange Change) : Request<Account>(Caller);

public static class ChangeGrantsHandler
{
    private static readonly InlineValidator<GrantChange> Shape = new()
    {
        validator => validator.RuleFor(change => change.Reason).OptionalText(),
        validator =>
            validator
                .RuleFor(change => change.Grant)
                .Must((change, _) => (change.Grant?.Count ?? 0) + (change.Withdraw?.Count ?? 0) is > 0 and <= 1000)
                .WithMessage("Grant or withdraw 1 to 1000 roles.")
                .Must((change, grant) => !(grant ?? []).Intersect(change.Withdraw ?? []).Any())
                .WithMessage("A role cannot be both granted and withdrawn."),
    };

    public static async Task<Outcome<Account>> Handle(
        ChangeGrants request,
        IDocumentSession session,
        AccessLedger ledger,
        StudyCatalog studies,
        ClusterCache cache
    )
    {
        var (caller, grant, withdraw) = (request.Caller, request.Change.Grant ?? [], request.Change.Withdraw ?? []);
        if (
            (
                caller.RefuseUnlessMayGive([.. grant, .. withdraw])
                ?? Shape.Refuse(request.Change)
                ?? await GrantRules.RefuseAsync(grant, studies, "grant")
                ?? await GrantRules.RefuseAsync(withdraw, studies, "withdraw")
            ) is
            { } refusal
        )
        {
            return refusal;
        }

        await AccessLedger.TakeRightsTurnAsync(session);
        if (
            await Account.LoadAsync(session, request.Account) is not { Revoked: false } account
            || !(
                caller.IsAdmin
                || (
                    Account.IsPerson(account.Id)
                    && grant.Concat(withdraw).All(role => account.Grants.Any(held => held.Study == role.Study))
                )
            )
        )
        {
            return Refusal.NotFound(
                "account",
                $"There is no account {Quote.Of(request.Account)} whose roles you can change. "
                    + "Someone new to a study needs an invitation."
            );
        }

        if (
            account.Id == caller.Account
            && withdraw.Any(role => role.Role == (caller.IsAdmin ? Role.Admin : Role.Manager))
        )
        {
            return Refusal.Conflict(
                "own-account",
                "withdraw",
                "You cannot give up the role that lets you change roles. Ask someone else who has it."
            );
        }

        var change = new GrantsChanged(
            account.Id,
            account.Name,
            [.. grant.Except(account.Grants)],
            [.. withdraw.Intersect(account.Grants)],
            null,
            FreeText.Optional(request.Change.Reason)
        );
        var remaining = account.After(change with { Granted = [] });
        if (
            (
                await UnblindedRoles.RefuseAsync(remaining, grant, caller.Account, studies, "grant")
                ?? await UnblindedRoles.RefuseWithoutInvitationAsync(session, account, grant, "grant")
            ) is
            { } conflict
        )
        {
            return conflict;
        }

        if (change.Granted.Count + change.Withdrawn.Count > 0)
        {
            await ledger.ChangeRightsAsync(session, caller.Actor, change, change);
        }

        var answer = account with
        {
            Grants = [.. account.After(change).Grants.Where(role => caller.Administers(role.Study))],
        };
        request.Idempotency?.Remember(session, answer);
        await cache.CommitAsync(session);
        return answer;
    }
}
