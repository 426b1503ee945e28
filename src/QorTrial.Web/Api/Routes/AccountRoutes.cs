using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Lockouts;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Web.Http;

namespace QorTrial.Web.Api.Routes;

internal static class AccountRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/me", (ApiCall call) => call.Caller).WithSummary("Who the token belongs to, and their roles");

        api.MapPost("/service-accounts", (ApiCall call) =>
                call.SendJsonAsync((NewServiceAccount account) => new CreateServiceAccount(call.Caller, account), 201)
            )
            .Takes<NewServiceAccount>()
            .Produces<IssuedToken>(201)
            .WithSummary("Create a service account; its token is shown once");
        MapKind(api.MapGroup("/service-accounts"), Account.ServicePrefix, "service accounts");
        MapKind(api.MapGroup("/people"), Account.PersonPrefix, "people");

        api.MapPost("/people/{account}/recovery", (ApiCall call, HttpContext http) =>
                call.SendJsonAsync(
                    (Recovery recovery) =>
                        new RecoverLogin(call.Caller, call.Route("account"), recovery, http.Origin()),
                    200
                )
            )
            .Takes<Recovery>()
            .Produces<Recovered>()
            .WithSummary("Unlock a person, clear their authenticator, or issue a reset link");

        api.MapPost("/invitations", (ApiCall call, HttpContext http) =>
                call.SendJsonAsync((NewPerson person) => new InvitePerson(call.Caller, person, http.Origin()), 201)
            )
            .Takes<NewPerson>()
            .Produces<IssuedLink>(201)
            .WithSummary("Invite a person; the link is shown once");

        api.MapDelete("/invitations/{invitation}", (ApiCall call) =>
                call.SendAsync<InvitationView>(_ => new WithdrawInvitation(call.Caller, call.Route("invitation")), 200)
            )
            .Produces<InvitationView>()
            .WithSummary("Withdraw an invitation");

        api.MapGet("/invitations", (ApiCall call, AccountQueries accounts) =>
                ListAsync(call, paging => accounts.InvitationsAsync(call.Caller, null, paging))
            )
            .Paged<InvitationView>()
            .WithSummary("List the open invitations");

        api.MapGet("/studies/{study}/invitations", (ApiCall call, AccountQueries accounts) =>
                ListAsync(call, paging => accounts.InvitationsAsync(call.Caller, call.Route("study"), paging))
            )
            .Paged<InvitationView>()
            .WithSummary("List a study's open invitations");

        api.MapGet("/studies/{study}/people", (ApiCall call, AccountQueries accounts) =>
                ListAsync(call, paging => accounts.MembersAsync(call.Caller, call.Route("study"), paging))
            )
            .Paged<Member>()
            .WithSummary("List who has a role in a study");

        api.MapGet("/access-log", (ApiCall call, AccessLog log) =>
                ListAsync(call, paging => log.ListAsync(call.Caller, call.Query("account"), paging, call.Aborted))
            )
            .WithQuery("account", "Only this account.")
            .Paged<AuditEntry>()
            .WithSummary("Sign-ins and changes of rights, newest first");

        api.MapGet("/lockouts", (ApiCall call, LockoutLog log) =>
                ListAsync(call, paging => log.ListAsync(call.Caller, paging, call.Aborted))
            )
            .Paged<LockoutItem>()
            .WithSummary("Lockouts, newest first, and how the mails to admins fared");
    }

    private static void MapKind(RouteGroupBuilder kind, string prefix, string plural)
    {
        kind.MapGet("", (ApiCall call, AccountQueries accounts) =>
                ListAsync(call, paging => accounts.ListAsync(call.Caller, prefix, paging))
            )
            .Paged<AccountView>()
            .WithSummary($"List the {plural}");

        kind.MapPost("/{account}/grant-changes", (ApiCall call) =>
                call.SendJsonAsync(
                    (GrantChange change) => new ChangeGrants(call.Caller, call.Route("account"), change),
                    200
                )
            )
            .Takes<GrantChange>()
            .Produces<Account>()
            .WithSummary("Give or take roles, at once");

        kind.MapPost("/{account}/revocation", (ApiCall call) =>
                call.SendJsonAsync(
                    (Revocation body) => new RevokeAccount(call.Caller, call.Route("account"), body.Reason),
                    200
                )
            )
            .Takes<Revocation>()
            .Produces<Account>()
            .WithSummary("Revoke an account at once, and for good");
    }

    private static async Task<IResult> ListAsync<T>(ApiCall call, Func<Paging, Task<Outcome<Page<T>>>> list) =>
        ApiCall.Answer(await call.Paging().Then(list));

    private sealed record Revocation(string Reason);
}
