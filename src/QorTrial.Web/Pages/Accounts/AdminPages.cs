using QorTrial.Application.Access;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Web.Http;

namespace QorTrial.Web.Pages.Accounts;

/// <summary>What only an admin does with accounts.</summary>
internal static class AdminPages
{
    public static void Map(RouteGroupBuilder pages)
    {
        pages.MapPage("/people", async call =>
            await (await ListAsync(call, Account.PersonPrefix)).Then(async people =>
                (await PeoplePages.InvitationsAsync(call)).Select(invitations =>
                    PeoplePage.Of((people, invitations.Items))
                )
            )
        );
        pages.MapPage("/service-accounts", async call =>
            (await ListAsync(call, Account.ServicePrefix)).Select(ServiceAccountsPage.Of)
        );
        pages.MapForm(
            "/service-accounts/new",
            async call => (await PeoplePages.OfferedAsync(call)).Select(NewServiceAccountPage.Of),
            CreateAsync
        );
        pages.MapPage("/access-log", async call =>
            (
                await call.Paging()
                    .Then(paging =>
                        call.Service<AccessLog>().ListAsync(call.Caller, call.Query("account"), paging, call.Aborted)
                    )
            ).Select(AccessLogPage.Of)
        );

        pages.MapPage("/accounts/{account}", call => ShowAsync(call, AccountPage.Of));
        pages.MapForm("/accounts/{account}/recovery", call => ShowAsync(call, RecoveryPage.Of), RecoverAsync);
        pages.MapForm(
            "/accounts/{account}/revocation",
            call => ShowAsync(call, RevocationPage.Of),
            async call =>
                (
                    await call.SendAsync(
                        new RevokeAccount(call.Caller, call.Route("account"), call.Form.Text("reason") ?? "")
                    )
                ).Select(account => call.Done($"/accounts/{account.Id}", $"{account.Name} has no access any more."))
        );
    }

    private static Task<Outcome<Page<AccountView>>> ListAsync(PageCall call, string prefix) =>
        call.Paging().Then(paging => call.Service<AccountQueries>().ListAsync(call.Caller, prefix, paging));

    private static async Task<Outcome<PageResult>> ShowAsync(PageCall call, Func<AccountView, PageResult> page) =>
        call.Caller.RefuseUnlessAdmin()
        ?? (await call.Service<AccountQueries>().FindAsync(call.Caller, call.Route("account"))).Select(page);

    private static async Task<Outcome<PageResult>> CreateAsync(PageCall call) =>
        await (await PeoplePages.OfferedAsync(call)).Then(async offered =>
            (
                await call.SendAsync(
                    new CreateServiceAccount(call.Caller, new(call.Form.Required("name"), call.SomeRoles(offered)))
                )
            ).Select(issued =>
                SecretPage.Of(
                    new(
                        $"Token for {issued.Name}",
                        "Token",
                        issued.Token,
                        "A program sends it as the header Authorization: Bearer TOKEN. "
                            + "It works until the account is revoked.",
                        "/service-accounts"
                    )
                )
            )
        );

    private static async Task<Outcome<PageResult>> RecoverAsync(PageCall call)
    {
        var step =
            Enum.TryParse<RecoveryStep>(call.Form.Text("step"), out var chosen) && Enum.IsDefined(chosen)
                ? chosen
                : call.Form.Fail("step", "Choose one.", chosen);
        return (
            await call.SendAsync(
                new RecoverLogin(
                    call.Caller,
                    call.Route("account"),
                    new(step, call.Form.Text("reason")),
                    call.Http.Origin()
                )
            )
        ).Select(done =>
            done.Link is { } link
                ? SecretPage.Of(
                    new(
                        "Reset link",
                        "Link",
                        link.Url,
                        "Give it to the person, and to nobody else. "
                            + $"It works once, until {AccountFields.Time(link.Expires)}.",
                        $"/accounts/{done.Account}"
                    )
                )
                : call.Done(
                    $"/accounts/{done.Account}",
                    step == RecoveryStep.Unlock ? "The account is unlocked." : "The authenticator is removed."
                )
        );
    }
}
