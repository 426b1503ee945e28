using Marten;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>A person who has just proved again who they are.</summary>
/// <param name="Name">Their printed name.</param>
public sealed record Signer(string Account, string Name);

/// <summary>Asks someone who is signed in for their credentials again, as an electronic signature requires.</summary>
public sealed class Reauthentication(IDocumentStore store, AccessLedger ledger, Passwords passwords)
{
    public static readonly Refusal NotAPerson = Refusal.Forbidden(
        "authorization",
        "Only a person can do this, not a service account."
    );

    /// <summary>
    /// Commits on its own, so a failure counts towards lockout and a code is used up whatever the caller does next:
    /// call it once for a request, outside anything that is retried. People who sign in through a provider give the
    /// signing password from their account page.
    /// </summary>
    /// <param name="code">Needed from those who have an authenticator.</param>
    public async Task<Outcome<Signer>> VerifyAsync(Caller caller, string password, string? code)
    {
        await using var session = store.LightweightSession();
        if (await LoginTransaction.OfAccountAsync(session, ledger, caller.Account) is not { } turn)
        {
            return NotAPerson;
        }

        if (await RefuseAsync(turn, password, code) is { } refusal)
        {
            return refusal;
        }

        await turn.CommitAsync(caller.Actor);
        return new Signer(turn.Account.Id, turn.Account.Name);
    }

    internal static Refusal RefusalOf(FailureCause cause, string passwordField = "password") =>
        cause switch
        {
            FailureCause.Locked => Refusal.Conflict(
                "account-locked",
                passwordField,
                "After too many wrong tries, your account is locked for up "
                    + $"to {LoginTransaction.LockoutMinutes} minutes."
            ),
            FailureCause.WrongCode => new(
                RefusalKind.Invalid,
                "wrong-credentials",
                [new("code", "The code is wrong, or has been used. Wait for the next one.")]
            ),
            _ => new(RefusalKind.Invalid, "wrong-credentials", [new(passwordField, "The password is wrong.")]),
        };

    /// <summary>Null leaves the turn open. A wrong guess is committed, which ends it.</summary>
    internal async Task<Refusal?> RefuseAsync(
        LoginTransaction turn,
        string password,
        string? code,
        string passwordField = "password"
    )
    {
        if (turn.Login.PasswordHash is null)
        {
            return Refusal.Conflict(
                "no-signing-password",
                passwordField,
                "You sign in through your institution. Set a signing password on your account page first."
            );
        }

        if (password.Length == 0 || (turn.Login.TotpSecret is not null && string.IsNullOrWhiteSpace(code)))
        {
            return password.Length == 0
                ? Refusal.Invalid(passwordField, "Enter your password.")
                : Refusal.Invalid("code", "Enter the code from your authenticator app.");
        }

        if ((turn.CheckPassword(passwords, password) ?? turn.CheckCode(code)) is { } cause)
        {
            await turn.FailAsync(cause, turn.Account.AsCaller().Actor, from: null);
            return RefusalOf(cause, passwordField);
        }

        turn.Login = turn.Login with { Failures = 0 };
        return null;
    }
}
