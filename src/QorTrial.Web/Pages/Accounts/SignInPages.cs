using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Web.Authentication;
using QorTrial.Web.Http;

namespace QorTrial.Web.Pages.Accounts;

/// <summary>The ways in and out.</summary>
internal static class SignInPages
{
    public static void Map(RouteGroupBuilder pages)
    {
        var open = pages.MapGroup("").AllowAnonymous().RequireRateLimiting(RateLimits.SignIn);
        open.MapForm("/sign-in", Show<SignInPage>, async call =>
        {
            var (email, password) = (call.Form.Required("email"), call.Password("password"));
            return call.Form.Unread
                ?? await ArriveAsync(call, call.Service<SignIn>().WithPasswordAsync(email, password, call.Http.From()));
        });
        open.MapForm("/sign-in/code", Show<CodePage>, call =>
            ArriveAsync(
                call,
                call.Service<SignIn>()
                    .WithCodeAsync(SessionCookie.TokenOf(call.Http.Request) ?? "", call.Code() ?? "", call.Http.From())
            )
        );
        open.MapGet("/sign-in/provider", (PageCall call) =>
            new PageResult(http => IdentityProvider.ChallengeAsync(http, call.Query("returnUrl"), invitation: null))
        );

        open.MapForm(Invitation.Path + "/{token}", ShowInvitationAsync, AcceptAsync);
        open.MapPage(Invitation.Path + "/{token}/provider", async call =>
            (await call.Service<Joining>().OpenAsync(call.Route("token"))).Select(_ => new PageResult(http =>
                IdentityProvider.ChallengeAsync(http, returnUrl: null, call.Route("token"))
            ))
        );
        SetupLink.Map(open);

        pages.MapForm("/sign-out", Show<SignOutPage>, async call =>
        {
            await SessionCookie.EndAsync(call.Http);
            return call.Done("/sign-in", "You have signed out.");
        });

        if (((IEndpointRouteBuilder)pages).ServiceProvider.GetService<DemoPeople>() is { } demo)
        {
            open.MapAction("/demo/sign-in/{role}", call =>
                Enum.GetValues<Role>().Where(role => role.Name() == call.Route("role")).ToList() is [var known]
                    ? ArriveAsync(call, demo.SignInAsync(known, call.Http.From()))
                    : Task.FromResult<Outcome<PageResult>>(Refusal.NotFound("role", "The demo has no such role."))
            );
        }
    }

    public static Task<Outcome<PageResult>> Show<TPage>(PageCall call)
        where TPage : Microsoft.AspNetCore.Components.IComponent =>
        Task.FromResult<Outcome<PageResult>>(PageResult.Of<TPage>());

    public static async Task<Outcome<PageResult>> ArriveAsync(PageCall call, Task<Outcome<OpenedSession>> opening) =>
        (await SignInRedirect.OfAsync(call.Http, await opening, call.Query("returnUrl"))).Select(PageResult.Of);

    private static async Task<Outcome<PageResult>> ShowInvitationAsync(PageCall call)
    {
        var own = call.Visitor is { Account: { } id } caller
            ? (await call.Service<AccountQueries>().FindAsync(caller, id)).Value?.Login?.Email
            : null;
        return (await call.Service<Joining>().OpenAsync(call.Route("token"))).Select(invitation =>
            InvitationPage.Of((invitation, AsMember: !invitation.Resets && invitation.Email == own))
        );
    }

    private static async Task<Outcome<PageResult>> AcceptAsync(PageCall call)
    {
        var (joining, token) = (call.Service<Joining>(), call.Route("token"));
        if (call.Form.Flag("member") && call.Visitor is { } caller)
        {
            return (await joining.AsMemberAsync(token, caller)).Select(_ =>
                call.Done("/studies", "The roles were added to your account.")
            );
        }

        var password = call.NewPassword();
        return call.Form.Unread
            ?? await ArriveAsync(call, joining.WithPasswordAsync(token, password, call.Http.From()));
    }
}
