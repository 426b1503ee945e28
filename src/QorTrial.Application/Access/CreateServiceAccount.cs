using FluentValidation;
using Marten;
using QorTrial.Application.Storage;
using QorTrial.Application.Studies;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

public sealed record NewServiceAccount(string Name, IReadOnlyList<Grant> Grants);

/// <param name="Token">Shown only here.</param>
public sealed record IssuedToken(string Id, string Name, string Token);

public sealed record CreateServiceAccount(Caller Caller, NewServiceAccount Account) : Request<IssuedToken>(Caller);

public static class CreateServiceAccountHandler
{
    private static readonly InlineValidator<NewServiceAccount> Shape = new()
    {
        validator => validator.RuleFor(account => account.Name).AccountName(),
        validator => validator.RuleFor(account => account.Grants).SomeGrants(),
    };

    public static async Task<Outcome<IssuedToken>> Handle(
        CreateServiceAccount request,
        IDocumentSession session,
        Accounts accounts,
        StudyCatalog studies
    )
    {
        if (
            (
                request.Caller.RefuseUnlessAdmin()
                ?? Shape.Refuse(request.Account)
                ?? await GrantRules.RefuseAsync(request.Account.Grants, studies)
                ?? await UnblindedRoles.RefuseAsync(
                    null,
                    request.Account.Grants,
                    request.Caller.Account,
                    studies,
                    "grants"
                )
            ) is
            { } refusal
        )
        {
            return refusal;
        }

        var issued = new IssuedToken(
            Secrets.NewId(Account.ServicePrefix),
            request.Account.Name.Trim(),
            ApiToken.Generate()
        );
        await accounts.OpenAsync(
            session,
            request.Caller.Actor,
            new(issued.Id, issued.Name, [.. request.Account.Grants.Distinct()]),
            issued.Token
        );
        request.Idempotency?.Remember(session, issued);
        await session.SaveChangesAsync();
        return issued;
    }
}
