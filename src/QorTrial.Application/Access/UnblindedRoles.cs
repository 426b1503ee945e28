using Marten;
using QorTrial.Application.Studies;
using QorTrial.Domain;
using QorTrial.Store.Events;

namespace QorTrial.Application.Access;

/// <summary>
/// Keeps a study's blinded and unblinded roles in different hands. Whatever gives an account a role asks here first,
/// while it holds the turn for rights, so that two requests cannot each give one kind.
/// </summary>
internal static class UnblindedRoles
{
    /// <param name="account">
    /// Without the roles that the same request withdraws. Null for one that is still to be made.
    /// </param>
    /// <param name="giver">The account that gives the roles, or that issued the invitation to them.</param>
    /// <param name="field">What a refusal names.</param>
    public static async Task<Refusal?> RefuseAsync(
        Account? account,
        IEnumerable<Grant> grants,
        string? giver,
        StudyCatalog studies,
        string field
    )
    {
        var (held, everHeld) = (account?.Grants ?? [], account?.EverHeld ?? []);
        var given = grants.Except(held).ToList();
        if (account is not null && account.Id == giver && given.Exists(grant => grant.IsUnblinded()))
        {
            return Refusal.Conflict(
                "own-account",
                field,
                "Nobody gives an unblinded role to their own account. Ask another admin to do it."
            );
        }

        foreach (var group in given.Where(grant => grant.Study is not null).GroupBy(grant => grant.Study!))
        {
            var study = await studies.GetAsync(group.Key, 1);
            Grant? Blinded(IEnumerable<Grant> among) => Grant.In(study.Id, among).Find(grant => !grant.IsUnblinded());
            Grant? Apart(IEnumerable<Grant> among) =>
                Grant.In(study.Id, among).Find(grant => grant.IsKeptApartIn(study));
            var cause = (Blinded(group), Apart(group)) switch
            {
                ({ } blinded, { } apart) =>
                    $"One account cannot be both {blinded.Describe()} and {apart.Describe()} in {study.Id} before the "
                        + "study is unblinded. Give the two roles to different people.",
                ({ } blinded, null) when Apart(everHeld) is { } apart =>
                    $"This account is or was {apart.DescribeInFull()}, so it cannot be {blinded.Describe()} there "
                        + "before the study is unblinded. Give the role to someone else.",
                (null, { } apart) when Blinded(held) is { } blinded =>
                    $"This account is {blinded.DescribeInFull()}, so it cannot also be {apart.Describe()} there. "
                        + "Withdraw its blinded roles first. It cannot have them back before the study is unblinded.",
                _ => null,
            };
            if (cause is not null)
            {
                return Refusal.Conflict("roles-kept-apart", field, cause);
            }
        }

        return null;
    }

    /// <summary>
    /// Addresses are not verified, so a manager who held an invitation's link may have made the account themselves, in
    /// someone else's name. An invitation to the role is safe: accepting takes both the account and the admin's link.
    /// </summary>
    public static async Task<Refusal?> RefuseWithoutInvitationAsync(
        IQuerySession session,
        Account account,
        IEnumerable<Grant> grants,
        string field
    ) =>
        grants.Except(account.Grants).FirstOrDefault(grant => grant.IsUnblinded()) is { } unblinded
        && await InviterAsync(session, account) is { } inviter
        && !inviter.EverHeld.Any(held => held.Role == Role.Admin)
            ? Refusal.Conflict(
                "needs-invitation",
                field,
                $"This account was made with a link from {inviter.Name}, who is no admin and could have used it. To make "
                    + $"it {unblinded.Describe()}, invite its address, and send the link to the person yourself."
            )
            : null;

    /// <summary>Null for an account that the operator invited, or that needed no invitation.</summary>
    private static async Task<Account?> InviterAsync(IQuerySession session, Account account) =>
        account.JoinedBy is { } invitation
        && await session.Events.FetchStreamAsync(AccountStreams.OfInvitation(invitation)) is [var issued, ..]
            ? await Account.LoadAsync(session, Account.IdIn($"{issued.GetHeader(Chain.ActorHeader)}"))
            : null;
}
