using Marten;
using QorTrial.Application.Studies;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>
/// What someone who holds the database can do with no account. It runs the same handlers as an admin's requests,
/// but directly, so that it needs no running server and disturbs none.
/// </summary>
public sealed class Operator(IDocumentStore store, AccessLedger ledger, Accounts accounts, StudyCatalog studies)
{
    public static Caller Caller { get; } = new($"operator ({Environment.UserName})", [new(Role.Admin)]);

    /// <summary>False for a database that no server of this version has used.</summary>
    public Task<bool> IsReadyAsync() => InSessionAsync(Login.Table.ExistsAsync);

    public Task<Outcome<IssuedLink>> InviteAdminAsync(string name, string email, string origin) =>
        InSessionAsync(session =>
            InvitePersonHandler.Handle(new(Caller, new(name, email, Caller.Grants), origin), session, ledger, studies)
        );

    public Task<Outcome<IssuedToken>> IssueAdminTokenAsync(string name) =>
        InSessionAsync(session =>
            CreateServiceAccountHandler.Handle(new(Caller, new(name, Caller.Grants)), session, accounts, studies)
        );

    public Task<Outcome<Recovered>> RecoverAsync(string email, Recovery recovery, string origin) =>
        InSessionAsync(async session =>
            await session.LoadAsync<Login>(AccountShapes.AddressOf(email) ?? "") is { } login
                ? await RecoverLoginHandler.Handle(new(Caller, login.Account, recovery, origin), session, ledger)
                : Refusal.NotFound(
                    "email",
                    $"Nobody has the address {Quote.Of(email)}. `qortrial user list` shows who has which."
                )
        );

    private async Task<T> InSessionAsync<T>(Func<IDocumentSession, Task<T>> work)
    {
        await using var session = store.LightweightSession();
        return await work(session);
    }
}
