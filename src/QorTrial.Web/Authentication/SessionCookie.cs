using QorTrial.Application.Access;

namespace QorTrial.Web.Authentication;

/// <summary>
/// The cookie that names a browser's session. It holds a random token and nothing else, and ends with the browser.
/// </summary>
internal static class SessionCookie
{
    public const string Scheme = "Session";

    public static string? TokenOf(HttpRequest request) => request.Cookies[NameFor(request)];

    /// <summary>
    /// Ends the session that this browser had, so that the next person at a shared computer inherits nothing.
    /// </summary>
    public static async Task BeginAsync(HttpContext http, OpenedSession session)
    {
        await EndSessionAsync(http);
        http.Response.Cookies.Append(NameFor(http.Request), session.Token, OptionsFor(http.Request));
    }

    public static async Task EndAsync(HttpContext http)
    {
        await EndSessionAsync(http);
        http.Response.Cookies.Delete(NameFor(http.Request), OptionsFor(http.Request));
    }

    private static Task EndSessionAsync(HttpContext http) =>
        TokenOf(http.Request) is { } token
            ? http.RequestServices.GetRequiredService<Sessions>().EndAsync(token)
            : Task.CompletedTask;

    /// <summary>
    /// The prefix keeps a neighbouring host from planting a cookie. Browsers allow it only over HTTPS.
    /// </summary>
    private static string NameFor(HttpRequest request) =>
        request.IsHttps ? "__Host-qortrial-session" : "qortrial-session";

    private static CookieOptions OptionsFor(HttpRequest request) =>
        new()
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            Secure = request.IsHttps,
        };
}
