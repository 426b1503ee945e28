using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http.Extensions;

namespace QorTrial.Web.Pages.Kit;

/// <summary>
/// The key under which kept.js holds an encrypted copy of what is being typed, in the browser's tab. Only the server
/// can make it, and only for the same account, browser and address, so the next person at a shared computer cannot
/// read the copy. It outlasts a session, so signing in again brings the copy back.
/// </summary>
internal static class TypedCopy
{
    private const string Cookie = "qortrial-typed";

    /// <summary>In hex: 32 bytes that name the copy, and 32 that encrypt it.</summary>
    public static string KeyOf(PageCall call) =>
        Convert.ToHexStringLower(
            HMACSHA512.HashData(
                SecretOf(call.Http),
                Encoding.UTF8.GetBytes($"{call.Caller.Account} {call.Http.Request.GetEncodedPathAndQuery()}")
            )
        );

    private static byte[] SecretOf(HttpContext http) => (byte[])(http.Items[Cookie] ??= Read(http) ?? Issue(http));

    private static byte[]? Read(HttpContext http)
    {
        try
        {
            return http.Request.Cookies[Cookie] is { } sealedSecret
                ? Convert.FromHexString(Protector(http).Unprotect(sealedSecret))
                : null;
        }
        catch (CryptographicException)
        {
            return null;
        }
    }

    private static byte[] Issue(HttpContext http)
    {
        var secret = RandomNumberGenerator.GetBytes(32);
        http.Response.Cookies.Append(
            Cookie,
            Protector(http).Protect(Convert.ToHexString(secret)),
            new()
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                Secure = http.Request.IsHttps,
            }
        );
        return secret;
    }

    private static IDataProtector Protector(HttpContext http) => http.RequestServices.GetDataProtector(Cookie);
}
