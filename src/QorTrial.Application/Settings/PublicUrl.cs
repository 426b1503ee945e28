using Microsoft.Extensions.Configuration;

namespace QorTrial.Application;

/// <summary>
/// Where people reach this server. Links that leave it are built on this, never on a request's Host header.
/// </summary>
public sealed class PublicUrl
{
    public const string Variable = "QORTRIAL_PUBLIC_URL";

    private readonly string? root;

    public PublicUrl(IConfiguration configuration) =>
        root =
            configuration[Variable]?.Trim() is not { Length: > 0 } given ? null
            : Uri.TryCreate(given, UriKind.Absolute, out var url)
            && url is { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" }
                ? url.AbsoluteUri.TrimEnd('/')
            : throw new SettingException(Variable, "an address such as https://trials.example.org");

    /// <summary>Null when the operator has named no address.</summary>
    /// <param name="path">Escaped, and starting with a slash.</param>
    public string? Of(string path) => root is null ? null : root + path;
}
