using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Configuration;

namespace QorTrial.Application.Alerts.Webhooks;

/// <summary>Where a webhook may go: to public addresses, and to the hosts that the operator lists.</summary>
public sealed class WebhookTargets(IConfiguration configuration)
{
    internal const string Variable = "QORTRIAL_WEBHOOK_HOSTS";
    internal const string NotPublic =
        $"This is a loopback or private address. The server's operator can allow its host in {Variable}.";

    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");

    /// <summary>
    /// Special-purpose ranges, multicast, and the tunnels that carry an IPv4 address inside an IPv6 one.
    /// </summary>
    private static readonly IPNetwork[] Reserved = Array.ConvertAll<string, IPNetwork>(
        [
            "0.0.0.0/8",
            "10.0.0.0/8",
            "100.64.0.0/10",
            "127.0.0.0/8",
            "169.254.0.0/16",
            "172.16.0.0/12",
            "192.0.0.0/24",
            "192.0.2.0/24",
            "192.88.99.0/24",
            "192.168.0.0/16",
            "198.18.0.0/15",
            "198.51.100.0/24",
            "203.0.113.0/24",
            "224.0.0.0/3",
            "2001::/23",
            "2001:db8::/32",
            "2002::/16",
            "3fff::/20",
        ],
        IPNetwork.Parse
    );

    private readonly (string Host, int Port)[] listed = Array.ConvertAll(
        (configuration[Variable] ?? "").Split(
            [',', ';', ' '],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        ),
        ReadEntry
    );

    internal static bool IsPublic(IPAddress address) =>
        address.IsIPv4MappedToIPv6 || Nat64.Contains(address)
            ? IsPublic(new IPAddress(address.GetAddressBytes()[12..]))
            : (address.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(address))
                && !Array.Exists(Reserved, range => range.Contains(address));

    internal bool IsListed(Uri url) =>
        Array.Exists(listed, entry => entry.Host == url.IdnHost && (entry.Port < 0 || entry.Port == url.Port));

    /// <summary>
    /// What can be told without asking DNS, whose answer may have changed by the time of a connection.
    /// </summary>
    internal string? FaultOf(string target) =>
        target.Length > 2000
        || target.Any(char.IsControl)
        || !Uri.TryCreate(target, UriKind.Absolute, out var url)
        || url.Scheme is not ("http" or "https")
        || url.HostNameType == UriHostNameType.Basic
            ? "Expected a URL such as https://example.org/hooks/trial, of at most 2000 characters."
        : url.UserInfo.Length > 0
            ? "A URL cannot hold a user name or a password. The receiver checks the signature instead."
        : !IsListed(url) && (url.IsLoopback || (IPAddress.TryParse(url.IdnHost, out var address) && !IsPublic(address)))
            ? NotPublic
        : null;

    /// <summary>The scheme has no default port, so an entry without one gets -1.</summary>
    private static (string Host, int Port) ReadEntry(string entry) =>
        Uri.TryCreate(
            $"host://{(Uri.CheckHostName(entry) == UriHostNameType.IPv6 && entry[0] != '[' ? $"[{entry}]" : entry)}",
            UriKind.Absolute,
            out var url
        ) && url is { PathAndQuery: "/", UserInfo: "", HostNameType: not UriHostNameType.Basic }
            ? (url.IdnHost, url.Port)
            : throw new SettingException(
                Variable,
                "a list of hosts, each with an optional port, such as 127.0.0.1,hooks.internal:8443; "
                    + $"'{entry}' is not one"
            );
}
