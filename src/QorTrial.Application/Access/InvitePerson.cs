using FluentValidation;
using Marten;
using NodaTime;
using QorTrial.Application.Storage;
using QorTrial.Application.Studies;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <param name="Name">Printed in the audit trail and on signatures.</param>
public sealed record NewPerson(string Name, string Email, IReadOnlyList<Grant> Grants);

/// <summary>
/// The answer is the same whether or not the address has an account, unless that account may not have the roles.
/// </summary>
public sealed record InvitePerson(Caller Caller, NewPerson Person, string Origin) : Request<IssuedLink>(Caller);

public static class InvitePersonHandler
{
    internal static readonly InlineValidator<NewPerson> Shape = new()
    {
        validator => validator.RuleFor(person => person.Name).AccountName(),
        validator => validator.RuleFor(person => person.Email).Address(),
        validator => validator.RuleFor(person => person.Grants).SomeGrants(),
    };

    private static readonly Duration Lifetime = Duration.FromDays(7);

    public static async Task<Outcome<IssuedLink>> Handle(
        InvitePerson request,
        IDocumentSession session,
        AccessLedger ledger,
        StudyCatalog studies
    )
    {
        var (caller, person) = (request.Caller, request.Person);
        if (
            (
                caller.RefuseUnlessMayGive(person.Grants)
                ?? Shape.Refuse(person)
                ?? await GrantRules.RefuseAsync(person.Grants, studies)
            ) is
            { } refusal
        )
        {
            return refusal;
        }

        await AccessLedger.TakeRightsTurnAsync(session);
        Invitation.Table.QueueDelete(session, "(data ->> 'expires')::timestamptz <= ?", ledger.Now.ToDateTimeOffset());
        person = new(person.Name.Trim(), AccountShapes.AddressOf(person.Email)!, [.. person.Grants.Distinct()]);
        var existing = await session.LoadAsync<Login>(person.Email) is { } login
            ? await Account.LoadAsync(session, login.Account)
            : null;
        if (
            await UnblindedRoles.RefuseAsync(existing, person.Grants, caller.Account, studies, "grants") is { } conflict
        )
        {
            return conflict;
        }

        var link = Invitation.Issue(session, caller, request.Origin, person, ledger.Now + Lifetime);
        var invited = new PersonInvited(link.Id, person.Grants, link.Expires);
        await ledger.AppendAsync(session, AccountStreams.OfInvitation(link.Id), caller.Actor, [invited]);
        await ledger.TellStudiesAsync(session, caller.Actor, person.Grants, study =>
            invited with
            {
                Grants = Grant.In(study, person.Grants),
            }
        );
        request.Idempotency?.Remember(session, link);
        await session.SaveChangesAsync();
        return link;
    }
}
