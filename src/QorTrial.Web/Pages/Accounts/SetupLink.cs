using System.Security.Cryptography;
using System.Text;
using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Web.Http;
using QorTrial.Web.Pages.Accounts;

namespace QorTrial.Web.Pages;

/// <summary>
/// The one-time link that gives a new server its first admin. It works until an account exists or the server stops.
/// </summary>
public sealed class SetupLink
{
    private readonly string secret = RandomNumberGenerator.GetHexString(48, lowercase: true);

    public string Path => $"/setup/{secret}";

    /// <summary>
    /// Opening the link changes nothing, since terminals and chat programs open links to preview them.
    /// </summary>
    internal static void Map(RouteGroupBuilder open) =>
        open.MapForm(
            "/setup/{secret}",
            async call => await RefuseAsync(call) ?? await SignInPages.Show<SetupPage>(call),
            async call =>
            {
                var (name, email, password) = (
                    call.Form.Required("name"),
                    call.Form.Required("email"),
                    call.NewPassword()
                );
                return await RefuseAsync(call)
                    ?? call.Form.Unread
                    ?? await SignInPages.ArriveAsync(
                        call,
                        call.Service<Joining>().AsFirstAdminAsync(name, email, password, call.Http.From())
                    );
            }
        );

    private static async Task<Refusal?> RefuseAsync(PageCall call) =>
        CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(call.Route("secret")),
            Encoding.UTF8.GetBytes(call.Service<SetupLink>().secret)
        ) && !await call.Service<Application.Access.Accounts>().AnyAsync()
            ? null
            : Refusal.NotFound("link", "This link has been used, or belongs to an earlier start of the server.");
}
