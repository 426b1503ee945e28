using static QorTrial.Tests.Access.RouteRow;
using static QorTrial.Tests.Access.Who;

namespace QorTrial.Tests.Access;

/// <summary>
/// The rows of <see cref="RouteTable"/> for the account pages. By now, <c>{account}</c> is a revoked service account.
/// </summary>
internal static class AccountRouteTable
{
    private const string S = PageRouteTable.S;

    /// <summary>The table's callers are all service accounts.</summary>
    private const Who OnlyPeople = 0;

    /// <summary>A stranger's post has no anti-forgery token.</summary>
    public static IEnumerable<RouteRow> Rows =>
        Pages.Select(row => row.Method == "POST" ? row with { StrangerStatus = 400 } : row);

    private static RouteRow[] Pages =>
        [
            .. Form("/sign-in", Anyone, "email=&password=", 422),
            .. Form("/sign-in/code", Anyone, "code=123456", 409),
            Page("/sign-in/provider", Anyone, 404),
            .. Form("/sign-out", Identified, ""),
            .. Absent("/setup/{secret}", Anyone, ""),
            .. Absent("/invitation/{token}", Anyone, "password=x&again=x"),
            Page("/invitation/{token}/provider", Anyone, 404),
            Page("/account", Identified),
            .. Form("/account/password", OnlyPeople, "password=x&again=x"),
            .. Form("/account/authenticator", OnlyPeople, ""),
            .. Form("/account/authenticator/key", OnlyPeople, ""),
            .. Form("/account/authenticator/removal", OnlyPeople, ""),
            Page("/people", Admin),
            .. Form("/people/invitation", Admin, "name=x&email=x@ward.example&roles=admin//", 200),
            Post("/people/invitations/{invitation}/withdrawal", Admin, "", 404),
            Page("/service-accounts", Admin),
            .. Form("/service-accounts/new", Admin, "name=x&roles=monitor/{study}/", 200),
            Page("/access-log", Admin),
            .. Form("/lockouts", Admin, "newest=x"),
            Page("/accounts/{account}", Admin),
            .. Absent("/accounts/{account}/roles", Admin, "roles=admin//"),
            .. Form("/accounts/{account}/recovery", Admin, "step=Unlock", 404),
            .. Form("/accounts/{account}/revocation", Admin, "reason=Left"),
            Page(S + "/people", Manager),
            .. Form(S + "/people/invitation", Manager, "name=x&email=x@ward.example&roles=monitor/{study}/seoul", 200),
            Post(S + "/people/invitations/{invitation}/withdrawal", Manager, "", 404),
            .. Absent(S + "/people/{account}", Manager, "roles=monitor/{study}/"),
        ];

    private static RouteRow Post(string pattern, Who allowed, string body, int status) =>
        new("POST", pattern, allowed, body, status) { IsPage = true };

    private static RouteRow[] Absent(string pattern, Who allowed, string body) =>
        [Page(pattern, allowed, 404), Post(pattern, allowed, body, 404)];
}
