using Marten;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>
/// One account for each role, which anyone may enter. Only the demo registers this service, and it opens only the
/// accounts that it made itself, whose ids no real account can have.
/// </summary>
public sealed class DemoPeople(IDocumentStore store, AccessLedger ledger, Passwords passwords, Joining joining)
{
    /// <summary>Public, and shown on the sign-in page: signing a record asks for it.</summary>
    public const string Password = "synthetic data only";

    public static string EmailOf(Role role) => $"{role.Name()}@demo.invalid";

    /// <summary>Creates the accounts that do not exist yet.</summary>
    public async Task CreateAsync(Func<Role, IReadOnlyList<Grant>> grantsOf)
    {
        var hash = new Lazy<string>(() => passwords.Hash(Password));
        foreach (var role in Enum.GetValues<Role>())
        {
            await using var session = store.LightweightSession();
            await AccessLedger.TakeRightsTurnAsync(session);
            if (await Account.LoadAsync(session, IdOf(role)) is null)
            {
                var turn = await joining.CreateAsync(
                    session,
                    IdOf(role),
                    new($"Demo {role.Name()}", EmailOf(role), grantsOf(role)),
                    invitation: null
                );
                turn.Change(LoginChange.PasswordSet, turn.Login with { PasswordHash = hash.Value });
                await turn.CommitAsync(Caller.System);
            }
        }
    }

    public async Task<Outcome<OpenedSession>> SignInAsync(Role role, string? from)
    {
        await using var session = store.LightweightSession();
        return await LoginTransaction.OfAccountAsync(session, ledger, IdOf(role)) is { } turn
            ? await turn.AdmitAsync(SignInMethod.Demo, provedAt: null, from)
            : Refusal.NotFound("role", $"The demo's {role.Name()} is not ready yet, or has been revoked.");
    }

    internal static string IdOf(Role role) => $"{Account.PersonPrefix}demo-{role.Name()}";
}
