using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Web.Authentication;

namespace QorTrial.Web.Pages.Accounts;

/// <summary>A person's own password and authenticator.</summary>
internal static class OwnAccountPages
{
    private const string Home = "/account";

    public static void Map(RouteGroupBuilder pages)
    {
        var own = pages.MapGroup(Home).RequireRateLimiting(RateLimits.SignIn);
        own.MapPage("", async call => (await FindAsync(call)).Select(OwnAccountPage.Of));

        own.MapForm(
            "/password",
            call => ShowAsync(call, PasswordPage.Of),
            async call =>
            {
                var password = call.NewPassword();
                return call.Form.Unread
                    ?? await call.Service<OwnLogin>()
                        .SetPasswordAsync(call.Caller, Current(call), call.Code(), password)
                    ?? Done(call, "Your password is set, and you are signed out everywhere else.");
            }
        );

        own.MapForm(
            "/authenticator",
            call => ShowAsync(call, login => ProofPage.Of((login, Removes: false))),
            async call =>
                await call.Service<OwnLogin>().BeginTotpAsync(call.Caller, Current(call), call.Code())
                ?? (Outcome<PageResult>)PageResult.Redirect($"{Home}/authenticator/key")
        );

        own.MapForm(
            "/authenticator/key",
            async call =>
                await call.Service<OwnLogin>().OfferAsync(call.Caller) is { } offer
                    ? AuthenticatorPage.Of(offer)
                    : await ShowAsync(call, _ => PageResult.Redirect($"{Home}/authenticator")),
            async call =>
                await call.Service<OwnLogin>().ConfirmTotpAsync(call.Caller, call.Code() ?? "")
                ?? Done(call, "Signing in now asks for a code from your app.")
        );

        own.MapForm(
            "/authenticator/removal",
            call => ShowAsync(call, login => ProofPage.Of((login, Removes: true))),
            async call =>
                await call.Service<OwnLogin>().RemoveTotpAsync(call.Caller, Current(call), call.Code())
                ?? Done(call, "The authenticator is removed.")
        );
    }

    private static string Current(PageCall call) => call.Form.Posted["current"].FirstOrDefault() ?? "";

    private static Outcome<PageResult> Done(PageCall call, string message) => call.Done(Home, message);

    private static Task<Outcome<AccountView>> FindAsync(PageCall call) =>
        call.Service<AccountQueries>().FindAsync(call.Caller, call.Caller.Account ?? "");

    private static async Task<Outcome<PageResult>> ShowAsync(PageCall call, Func<LoginView, PageResult> page) =>
        (await FindAsync(call)).Value?.Login is { } login ? page(login) : Reauthentication.NotAPerson;
}
