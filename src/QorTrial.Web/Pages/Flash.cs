using System.Security.Cryptography;
using Microsoft.AspNetCore.DataProtection;

namespace QorTrial.Web.Pages;

/// <summary>
/// A message for the page that follows a post. Its cookie is encrypted, so nobody else can put words there.
/// </summary>
internal static class Flash
{
    private const string Cookie = "qortrial-flash";
    private const int MaxLength = 600;

    public static void Put(HttpContext http, string message) =>
        http.Response.Cookies.Append(
            Cookie,
            Protector(http).Protect(string.Concat(message.EnumerateRunes().Take(MaxLength))),
            new()
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                Secure = http.Request.IsHttps,
                MaxAge = TimeSpan.FromMinutes(1),
            }
        );

    public static string? Take(HttpContext http)
    {
        if (http.Request.Cookies[Cookie] is not { } sealedMessage)
        {
            return null;
        }

        http.Response.Cookies.Delete(Cookie);
        try
        {
            return Protector(http).Unprotect(sealedMessage);
        }
        catch (CryptographicException)
        {
            return null;
        }
    }

    private static IDataProtector Protector(HttpContext http) => http.RequestServices.GetDataProtector(Cookie);
}
