using System.Globalization;
using System.Net;
using MailKit.Security;
using Microsoft.Extensions.Configuration;
using MimeKit;

namespace QorTrial.Application.Mail;

internal sealed record SmtpSettings(
    string Host,
    int Port,
    SecureSocketOptions Security,
    MailboxAddress From,
    NetworkCredential? Account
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

        return MailboxAddress.TryParse(Value("FROM") ?? "", out var from) && from.Domain.Length > 0
            ? new(
                host,
                port,
                security,
                from,
                Value("USER") is { } user ? new(user, configuration[Prefix + "PASSWORD"]) : null
            )
            : throw new SettingException(Prefix + "FROM", "the sender, such as Trial office <trials@example.org>");
    }
}
