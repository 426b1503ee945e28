using QorTrial.Application.Access;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Web.Http;

namespace QorTrial.Web.Pages.Accounts;

/// <summary>
/// Inviting people and changing their roles: a manager's pages within a study, and the same for an admin across the
/// server.
/// </summary>
internal static class PeoplePages
{
    public static void Map(RouteGroupBuilder pages, RouteGroupBuilder study)
    {
        study.MapPage("/people", call => ListAsync(call, call.Scope.StudyId), Right.Manage);
        foreach (var people in new[] { pages.MapGroup("/people"), study.MapGroup("/people") })
        {
            people.MapForm(
                "/invitation",
                async call => (await OfferedAsync(call)).Select(InvitePage.Of),
                InviteAsync,
                Right.Manage
            );
            people.MapAction("/invitations/{invitation}/withdrawal", WithdrawAsync, Right.Manage);
        }

        study.MapForm("/people/{account}", ShowRolesAsync, ChangeRolesAsync, Right.Manage);
        pages.MapForm("/accounts/{account}/roles", ShowRolesAsync, ChangeRolesAsync);
    }

    public static string HomeOf(PageCall call) => call.OpenScope is null ? "/people" : call.Link("people");

    /// <summary>The roles that can be given from this page. Outside a study, only an admin gets any.</summary>
    public static async Task<Outcome<IReadOnlyList<Grant>>> OfferedAsync(PageCall call) =>
        call.OpenScope is null && call.Caller.RefuseUnlessAdmin() is { } refusal
            ? refusal
            : (await call.Service<AccountQueries>().GrantableAsync(call.Caller, call.OpenScope?.StudyId)).ToList();

    public static Task<Outcome<Page<InvitationView>>> InvitationsAsync(PageCall call) =>
        call.Service<AccountQueries>()
            .InvitationsAsync(call.Caller, call.OpenScope?.StudyId, new(null, Paging.MaxLimit));

    private static async Task<Outcome<PageResult>> ListAsync(PageCall call, string study) =>
        await (
            await call.Paging().Then(paging => call.Service<AccountQueries>().MembersAsync(call.Caller, study, paging))
        ).Then(async members =>
            (await InvitationsAsync(call)).Select(invitations => StudyPeoplePage.Of((members, invitations.Items)))
        );

    private static async Task<Outcome<PageResult>> InviteAsync(PageCall call) =>
        await (await OfferedAsync(call)).Then(async offered =>
        {
            var person = new NewPerson(
                call.Form.Required("name"),
                call.Form.Required("email"),
                call.SomeRoles(offered)
            );
            return (await call.SendAsync(new InvitePerson(call.Caller, person, call.Http.Origin()))).Select(link =>
                SecretPage.Of(
                    new(
                        $"Invitation for {person.Name}",
                        "Link",
                        link.Url,
                        $"Send it to {person.Email} yourself. "
                            + $"Whoever opens it can take these roles, once, until {AccountFields.Time(link.Expires)}.",
                        HomeOf(call)
                    )
                )
            );
        });

    private static async Task<Outcome<PageResult>> WithdrawAsync(PageCall call) =>
        await (await OfferedAsync(call)).Then(async _ =>
            (await call.SendAsync(new WithdrawInvitation(call.Caller, call.Route("invitation")))).Select(invitation =>
                call.Done(HomeOf(call), $"The link for {invitation.Name} no longer works.")
            )
        );

    private static async Task<Outcome<PageResult>> ShowRolesAsync(PageCall call) =>
        await (await OfferedAsync(call)).Then(async offered =>
            (
                await call.Service<AccountQueries>()
                    .MemberAsync(call.Caller, call.OpenScope?.StudyId, call.Route("account"))
            ).Select(member => RolesPage.Of((member, offered)))
        );

    /// <summary>Changes only what was ticked or unticked since the page was shown.</summary>
    private static async Task<Outcome<PageResult>> ChangeRolesAsync(PageCall call) =>
        await (await OfferedAsync(call)).Then(async offered =>
        {
            var (before, after) = (call.Roles(offered, "held"), call.Form.Flag("remove") ? [] : call.Roles(offered));
            var change = new GrantChange(
                [.. after.Except(before)],
                [.. before.Except(after)],
                call.Form.Text("reason")
            );
            return before.SequenceEqual(after)
                ? Refusal.Invalid("grants", "No role was ticked or unticked.")
                : (await call.SendAsync(new ChangeGrants(call.Caller, call.Route("account"), change))).Select(account =>
                    call.Done(
                        call.OpenScope is null ? $"/accounts/{account.Id}" : HomeOf(call),
                        $"The roles of {account.Name} have changed."
                    )
                );
        });
}
