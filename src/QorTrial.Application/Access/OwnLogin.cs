using Marten;
using NodaTime;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>What an authenticator app needs, as a QR code's text and to be typed.</summary>
public sealed record TotpOffer(string Uri, string Secret);

/// <summary>
/// A person's changes to their own sign-in. Each gives null when it is done, and one that takes effect ends their other
/// sessions.
/// </summary>
public sealed class OwnLogin(
    IDocumentStore store,
    AccessLedger ledger,
    Passwords passwords,
    Reauthentication reauthentication
)
{
    private static readonly Duration Recently = Duration.FromMinutes(10);

    /// <summary>
    /// Someone who signs in through a provider proves who they are by having just done so, and needs no current
    /// password.
    /// </summary>
    public Task<Refusal?> SetPasswordAsync(Caller caller, string current, string? code, string password) =>
        ChangeAsync(caller, async turn =>
        {
            var refusal = PasswordRules.Refuse(password, turn.Account.Name, turn.Login.Id)
                ?? (
                    turn.Login.Subject is null ? await reauthentication.RefuseAsync(turn, current, code, "current")
                    : caller.Session?.ProvedAt > turn.Now - Recently ? null
                    : Refusal.Conflict(
                        "sign-in-again",
                        "password",
                        "Sign out, sign in through your institution again, "
                            + $"and set this within {Recently.TotalMinutes} minutes."
                    )
                );
            if (refusal is null)
            {
                turn.Change(LoginChange.PasswordSet, turn.Login with { PasswordHash = passwords.Hash(password) });
                turn.EndSessions(except: caller.Session);
                turn.DropResetLinks();
            }

            return refusal;
        });

    /// <summary>
    /// Makes the secret that <see cref="OfferAsync"/> then gives. Signing in does not change until it is confirmed.
    /// </summary>
    public Task<Refusal?> BeginTotpAsync(Caller caller, string current, string? code) =>
        ChangeAsync(caller, async turn =>
        {
            var refusal = await reauthentication.RefuseAsync(turn, current, code, "current");
            turn.Login = turn.Login with { PendingTotpSecret = TotpCodes.NewSecret(), PendingIn = caller.Session?.Id };
            return refusal;
        });

    /// <summary>Null unless an authenticator is being set up in this session.</summary>
    public async Task<TotpOffer?> OfferAsync(Caller caller)
    {
        await using var session = store.QuerySession();
        var account = caller.Account ?? "";
        return
            await session.Query<Login>().FirstOrDefaultAsync(login => login.Account == account) is { } own
            && PendingOf(own, caller) is { } secret
            ? new(TotpCodes.UriOf(secret, own.Id), secret)
            : null;
    }

    public Task<Refusal?> ConfirmTotpAsync(Caller caller, string code) => ChangeAsync(caller, turn =>
        {
            if (
                PendingOf(turn.Login, caller) is not { } secret
                || TotpCodes.StepOf(secret, code, turn.Now) is not { } step
            )
            {
                return Task.FromResult<Refusal?>(
                    Refusal.Invalid(
                        "code",
                        "This is not the code for the key shown. Check that your phone's clock is right."
                    )
                );
            }

            turn.Change(
                LoginChange.TotpEnabled,
                turn.Login.WithoutTotp() with
                {
                    TotpSecret = secret,
                    LastTotpStep = step,
                }
            );
            turn.EndSessions(except: caller.Session);
            return Task.FromResult<Refusal?>(null);
        });

    public Task<Refusal?> RemoveTotpAsync(Caller caller, string current, string? code) =>
        ChangeAsync(caller, async turn =>
        {
            if (await reauthentication.RefuseAsync(turn, current, code, "current") is { } refusal)
            {
                return refusal;
            }

            turn.Change(LoginChange.TotpRemoved, turn.Login.WithoutTotp());
            turn.EndSessions(except: caller.Session);
            return null;
        });

    private static string? PendingOf(Login login, Caller caller) =>
        login.PendingIn == caller.Session?.Id ? login.PendingTotpSecret : null;

    private async Task<Refusal?> ChangeAsync(Caller caller, Func<LoginTransaction, Task<Refusal?>> change)
    {
        await using var session = store.LightweightSession();
        if (await LoginTransaction.OfAccountAsync(session, ledger, caller.Account) is not { } turn)
        {
            return Reauthentication.NotAPerson;
        }

        var refusal = await change(turn);
        if (refusal is null)
        {
            await turn.CommitAsync(caller.Actor);
        }

        return refusal;
    }
}
