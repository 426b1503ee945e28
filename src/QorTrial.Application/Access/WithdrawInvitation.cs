using Marten;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

public sealed record WithdrawInvitation(Caller Caller, string Invitation) : Request<InvitationView>(Caller);

public static class WithdrawInvitationHandler
{
    public static async Task<Outcome<InvitationView>> Handle(
        WithdrawInvitation request,
        IDocumentSession session,
        AccessLedger ledger
    )
    {
        var caller = request.Caller;
        if (caller.RefuseUnlessAdministers([]) is { } refusal)
        {
            return refusal;
        }

        await AccessLedger.TakeRightsTurnAsync(session);
        if (
            await session.LoadAsync<Invitation>(request.Invitation) is not { } invitation
            || !(
                caller.IsAdmin
                || (invitation.Resets is null && invitation.Grants.All(grant => caller.Administers(grant.Study)))
            )
        )
        {
            return Refusal.NotFound(
                "invitation",
                $"There is no open invitation {Quote.Of(request.Invitation)} that you can withdraw."
            );
        }

        if (caller.RefuseUnlessMayGive(invitation.Grants) is { } unblinded)
        {
            return unblinded;
        }

        var withdrawn = new InvitationWithdrawn(invitation.Id);
        session.Delete(invitation);
        await ledger.AppendAsync(session, AccountStreams.OfInvitation(invitation.Id), caller.Actor, [withdrawn]);
        await ledger.TellStudiesAsync(session, caller.Actor, invitation.Grants, _ => withdrawn);
        request.Idempotency?.Remember(session, invitation.View());
        await session.SaveChangesAsync();
        return invitation.View();
    }
}
