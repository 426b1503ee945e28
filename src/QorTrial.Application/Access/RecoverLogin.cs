using FluentValidation;
using Marten;
using NodaTime;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

public enum RecoveryStep
{
    Unlock,
    ClearTotp,

    /// <summary>Issues a link with which the person chooses anew how to sign in. It replaces any earlier one.</summary>
    Reset,
}

public sealed record Recovery(RecoveryStep Step, string? Reason = null);

/// <param name="Link">Only after a reset.</param>
public sealed record Recovered(string Account, IssuedLink? Link);

/// <summary>For admins only: an account may hold roles in studies that a manager has no part in.</summary>
public sealed record RecoverLogin(Caller Caller, string Account, Recovery Recovery, string Origin)
    : Request<Recovered>(Caller);

public static class RecoverLoginHandler
{
    private static readonly InlineValidator<Recovery> Shape = new()
    {
        validator => validator.RuleFor(recovery => recovery.Reason).OptionalText(),
    };

    private static readonly Duration LinkLifetime = Duration.FromHours(24);

    public static async Task<Outcome<Recovered>> Handle(
        RecoverLogin request,
        IDocumentSession session,
        AccessLedger ledger
    )
    {
        if ((request.Caller.RefuseUnlessAdmin() ?? Shape.Refuse(request.Recovery)) is { } refusal)
        {
            return refusal;
        }

        if (request.Account == request.Caller.Account)
        {
            return Refusal.Conflict(
                "own-account",
                "account",
                "Change your own sign-in on your account page, which asks for your password."
            );
        }

        if (await LoginTransaction.OfAccountAsync(session, ledger, request.Account) is not { } turn)
        {
            return Refusal.NotFound("account", $"There is no person {Quote.Of(request.Account)} who can sign in.");
        }

        var (reason, link) = (FreeText.Optional(request.Recovery.Reason), (IssuedLink?)null);
        switch (request.Recovery.Step)
        {
            case RecoveryStep.Unlock:
                turn.Change(LoginChange.Unlocked, turn.Login.Unlocked(), reason);
                break;
            case RecoveryStep.ClearTotp:
                turn.Change(LoginChange.TotpRemoved, turn.Login.WithoutTotp(), reason);
                turn.EndSessions();
                break;
            default:
                turn.DropResetLinks();
                turn.Change(LoginChange.ResetLinkIssued, turn.Login, reason);
                link = Invitation.Issue(
                    session,
                    request.Caller,
                    request.Origin,
                    new(turn.Account.Name, turn.Login.Id, []),
                    ledger.Now + LinkLifetime,
                    turn.Account.Id
                );
                break;
        }

        var recovered = new Recovered(turn.Account.Id, link);
        request.Idempotency?.Remember(session, recovered);
        await turn.CommitAsync(request.Caller.Actor);
        return recovered;
    }
}
