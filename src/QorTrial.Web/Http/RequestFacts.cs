using QorTrial.Application;

namespace QorTrial.Web.Http;

/// <summary>What a request says about its sender, before anyone has checked who that is.</summary>
internal static class RequestFacts
{
    public const string BearerScheme = "Bearer";

    /// <summary>The token of an <c>Authorization: Bearer</c> header, or null if there is none.</summary>
    public static string? BearerToken(this HttpRequest request) =>
        request.Headers.Authorization is [{ } header]
        && header.StartsWith(BearerScheme + " ", StringComparison.OrdinalIgnoreCase)
            ? header[BearerScheme.Length..].Trim()
            : null;

    /// <summary>
    /// For links that the request's sender passes on: the server's public address, or else the one that this request
    /// reached.
    /// </summary>
    public static string Origin(this HttpContext http) =>
        http.RequestServices.GetRequiredService<PublicUrl>().Of("") ?? $"{http.Request.Scheme}://{http.Request.Host}";

    /// <summary>The caller's network address, as the audit trail records it.</summary>
    public static string? From(this HttpContext http) =>
        http.Connection.RemoteIpAddress is { } address
            ? (address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address).ToString()
            : null;
}
