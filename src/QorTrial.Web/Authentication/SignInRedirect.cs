using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Web.Http;

namespace QorTrial.Web.Authentication;

/// <summary>How every way of signing in ends: with the cookie, and the page that was asked for.</summary>
internal static class SignInRedirect
{
    public static Task<Outcome<SeeOther>> OfAsync(HttpContext http, Outcome<OpenedSession> opened, string? returnUrl) =>
        opened.Then<SeeOther>(async session =>
        {
            await SessionCookie.BeginAsync(http, session);
            return new SeeOther(session.AwaitsCode ? Via("/sign-in/code", returnUrl) : Local(returnUrl));
        });

    /// <summary>A step of signing in, which remembers where to go afterwards.</summary>
    public static string Via(string step, string? returnUrl) =>
        Local(returnUrl) is not "/" and var back ? $"{step}?returnUrl={Uri.EscapeDataString(back)}" : step;

    /// <summary>
    /// The address if it is a path on this server, and otherwise the start page. Browsers read a backslash as a slash,
    /// and skip tabs.
    /// </summary>
    public static string Local(string? url) =>
        url is ['/', not '/', ..] and not "/sign-out"
        && url.All(character => character is > ' ' and <= '~' and not '\\')
            ? url
            : "/";
}
