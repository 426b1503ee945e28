using System.Globalization;
using System.Net;
using NodaTime;
using QorTrial.Application;
using QorTrial.Application.Access;

namespace QorTrial.Web.Authentication;

/// <summary>The operator's <c>QORTRIAL_*</c> variables for sessions, rate limits, proxies and OpenID Connect.</summary>
internal sealed class AccessSettings
{
    private readonly IConfiguration configuration;

    /// <exception cref="SettingException">One of them is wrong.</exception>
    public AccessSettings(IConfiguration configuration)
    {
        this.configuration = configuration;
        Duration Minutes(string name, Duration usual) =>
            Duration.FromMinutes(Number(name, (int)usual.TotalMinutes, 1, (int)SessionLimits.Longest.TotalMinutes));
        Sessions = new(
            Minutes("IDLE_MINUTES", SessionLimits.Default.Idle),
            Minutes("SESSION_MINUTES", SessionLimits.Default.Absolute)
        );
        (SignInRate, LinkRate, AnonymousRate, OtherRate) = (
            Number("RATE_SIGN_IN", 30),
            Number("RATE_LINKS", 600),
            Number("RATE_ANONYMOUS", 1200),
            Number("RATE_AUTHENTICATED", 0)
        );
        Proxies =
        [
            .. (Text("PROXIES") ?? "").Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).Select(NetworkOf),
        ];
        Provider = (Text("OIDC_AUTHORITY") ?? Text("OIDC_CLIENT_ID") ?? Text("OIDC_CLIENT_SECRET")) is null
            ? null
            : new(
                Uri.TryCreate(Text("OIDC_AUTHORITY"), UriKind.Absolute, out var url)
                && (url.Scheme == "https" || url is { Scheme: "http", IsLoopback: true })
                    ? url
                    : throw new SettingException(
                        "QORTRIAL_OIDC_AUTHORITY must be the provider's https address, "
                            + "such as https://login.hospital.example/realms/staff."
                    ),
                Text("OIDC_CLIENT_ID")
                    ?? throw new SettingException("QORTRIAL_OIDC_CLIENT_ID is needed beside QORTRIAL_OIDC_AUTHORITY."),
                Text("OIDC_CLIENT_SECRET"),
                Text("OIDC_NAME") ?? "your institution"
            );
    }

    public SessionLimits Sessions { get; }

    /// <summary>Each rate is in requests a minute from one address. 0 is no limit.</summary>
    public int SignInRate { get; }

    public int LinkRate { get; }

    public int AnonymousRate { get; }

    public int OtherRate { get; }

    /// <summary>Those whose <c>X-Forwarded-*</c> headers are believed.</summary>
    public IReadOnlyList<IPNetwork> Proxies { get; }

    public ProviderSettings? Provider { get; }

    private static IPNetwork NetworkOf(string text) =>
        IPNetwork.TryParse(text, out var network) ? network
        : IPAddress.TryParse(text, out var address) && text.AsSpan().ContainsAny('.', ':')
            ? new(address, address.GetAddressBytes().Length * 8)
        : throw new SettingException(
            $"QORTRIAL_PROXIES takes addresses or networks, such as 127.0.0.1 or 10.0.0.0/8, not '{text}'."
        );

    private string? Text(string name) =>
        configuration[$"QORTRIAL_{name}"]?.Trim() is { Length: > 0 } text ? text : null;

    private int Number(string name, int usual, int least = 0, int most = 1_000_000) =>
        Text(name) is not { } text ? usual
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number >= least
        && number <= most
            ? number
        : throw new SettingException($"QORTRIAL_{name} takes a whole number from {least} to {most}, not '{text}'.");
}

/// <param name="Name">Completes "Sign in with …".</param>
internal sealed record ProviderSettings(Uri Authority, string ClientId, string? ClientSecret, string Name)
{
    public override string ToString() => Name;
}
