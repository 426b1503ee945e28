using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MailKit.Security;
using Microsoft.Extensions.Configuration;
using MimeKit;

namespace QorTrial.Application.Mail;

/// <param name="Authorities">Null trusts those of the system.</param>
internal sealed record SmtpSettings(
    string Host,
    int Port,
    SecureSocketOptions Security,
    MailboxAddress From,
    NetworkCredential? Account,
    OAuthClient? OAuth,
    X509Certificate2Collection? Authorities
)
{
    private const string Prefix = "QORTRIAL_SMTP_";
    private const int TlsPort = 465;

    /// <summary>
    /// Null when no server is named. Mail leaves this machine unencrypted only if the operator asks for that.
    /// </summary>
    public static SmtpSettings? Read(IConfiguration configuration)
    {
        string? Value(string name) => configuration[Prefix + name]?.Trim() is { Length: > 0 } value ? value : null;
        if (Value("HOST") is not { } host)
        {
            return null;
        }

        if (Uri.CheckHostName(host) == UriHostNameType.Unknown)
        {
            throw new SettingException(Prefix + "HOST", $"a host name or an IP address; the port goes in {Prefix}PORT");
        }

        var asked = Value("SECURITY")?.ToLowerInvariant();
        var port =
            Value("PORT") is not { } text ? (asked == "tls" ? TlsPort : 587)
            : ushort.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0 ? number
            : throw new SettingException(Prefix + "PORT", "a number from 1 to 65535");
        var local = host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
        var security = (
            asked
            ?? (
                port == TlsPort ? "tls"
                : local ? "none"
                : "starttls"
            )
        ) switch
        {
            "tls" => SecureSocketOptions.SslOnConnect,
            "starttls" => SecureSocketOptions.StartTls,
            "none" => SecureSocketOptions.None,
            _ => throw new SettingException(Prefix + "SECURITY", "starttls, tls or none"),
        };

        if (!MailboxAddress.TryParse(Value("FROM") ?? "", out var from) || from.Domain.Length == 0)
        {
            throw new SettingException(Prefix + "FROM", "the sender, such as Trial office <trials@example.org>");
        }

        var oauth = ReadOAuth(Value);
        if (oauth is not null && security == SecureSocketOptions.None && !local)
        {
            throw new SettingException(Prefix + "SECURITY", "starttls or tls, since an access token is sent");
        }

        var user = Value("USER") ?? (oauth is null ? null : from.Address);
        return new(
            host,
            port,
            security,
            from,
            user is null ? null : new(user, configuration[Prefix + "PASSWORD"]),
            oauth,
            Value("CA_FILE") is { } file ? ReadAuthorities(file) : null
        );
    }

    private static OAuthClient? ReadOAuth(Func<string, string?> valueOf)
    {
        string Required(string name) =>
            valueOf(name)
            ?? throw new SettingException(Prefix + name, $"set along with the other {Prefix}OAUTH_ variables");

        string[] names = ["OAUTH_TOKEN_URL", "OAUTH_CLIENT_ID", "OAUTH_CLIENT_SECRET", "OAUTH_SCOPE"];
        if (names.All(name => valueOf(name) is null))
        {
            return null;
        }

        if (valueOf("PASSWORD") is not null)
        {
            throw new SettingException(Prefix + "PASSWORD", $"unset when the {Prefix}OAUTH_ variables are set");
        }

        return
            Uri.TryCreate(Required("OAUTH_TOKEN_URL"), UriKind.Absolute, out var url)
            && (url.Scheme == "https" || (url.Scheme == "http" && url.IsLoopback))
            ? new(
                url,
                Required("OAUTH_CLIENT_ID"),
                Required("OAUTH_CLIENT_SECRET"),
                valueOf("OAUTH_SCOPE") ?? OAuthClient.MicrosoftScope
            )
            : throw new SettingException(Prefix + "OAUTH_TOKEN_URL", "an https URL");
    }

    private static X509Certificate2Collection ReadAuthorities(string file)
    {
        const string Expected = "a readable file of certificates in PEM";
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPemFile(file);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new SettingException(Prefix + "CA_FILE", $"{Expected}. {failure.Message.TrimEnd('.')}");
        }

        return authorities.Count > 0 ? authorities : throw new SettingException(Prefix + "CA_FILE", Expected);
    }
}
