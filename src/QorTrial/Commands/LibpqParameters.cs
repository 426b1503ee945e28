using System.Globalization;
using Npgsql;

namespace QorTrial.Commands;

/// <summary>
/// Turns libpq's connection parameters, as a <c>postgres://</c> URL gives them, into Npgsql's settings. One that Npgsql
/// lacks is passed over if it only tunes the connection, and refused if it asks for a protection.
/// </summary>
internal static class LibpqParameters
{
    private const int LongestTimeout = 1024;

    public static NpgsqlConnectionStringBuilder ToSettings(IReadOnlyDictionary<string, string> parameters)
    {
        string? ValueOf(string name) => parameters.GetValueOrDefault(name) is { Length: > 0 } value ? value : null;

        var settings = new NpgsqlConnectionStringBuilder();
        foreach (var (name, value) in parameters.Where(parameter => parameter.Value.Length > 0))
        {
            try
            {
                Apply(settings, name.ToLowerInvariant(), value);
            }
            catch (ArgumentException)
            {
                throw new CommandException($"The URL in --db has a value for {name} that cannot be used.");
            }
        }

        settings.ApplicationName ??= ValueOf("fallback_application_name");
        SettleKeepAlive(settings, wanted: ValueOf("keepalives") != "0");
        SettleVerification(settings, modeGiven: ValueOf("sslmode") is not null);
        if (ValueOf("hostaddr") is not null && ValueOf("host") is not null && settings.SslMode == SslMode.VerifyFull)
        {
            throw new CommandException(
                "The URL in --db cannot have hostaddr with sslmode=verify-full, since the certificate is checked "
                    + "against the address that is connected to. Leave hostaddr out."
            );
        }

        SetServers(settings, ValueOf("hostaddr") ?? ValueOf("host") ?? "", ValueOf("port") ?? "");
        return settings;
    }

    private static void Apply(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        string OneOf(params string[] allowed) =>
            Array.Find(allowed, known => Bare(known).Equals(Bare(value), StringComparison.OrdinalIgnoreCase))
            ?? throw new CommandException($"In the URL in --db, {name} can be only: {string.Join(", ", allowed)}.");
        int Number() =>
            int.TryParse(value, CultureInfo.InvariantCulture, out var number)
                ? Math.Max(number, 0)
                : throw new CommandException($"In the URL in --db, {name} must be a whole number.");

        (string? Keyword, object? Value) setting = name switch
        {
            "user" => ("Username", value),
            "dbname" => ("Database", value),
            "application_name" => ("Application Name", value),
            "connect_timeout" => ("Timeout", Math.Min(Number(), LongestTimeout)),
            "keepalives" => ("Tcp Keepalive", OneOf("0", "1") == "1"),
            "keepalives_idle" => ("Tcp Keepalive Time", Number()),
            "keepalives_interval" => ("Tcp Keepalive Interval", Number()),
            "sslmode" => ("SSL Mode", Bare(OneOf("disable", "allow", "prefer", "require", "verify-ca", "verify-full"))),
            "sslnegotiation" => ("SSL Negotiation", OneOf("postgres", "direct")),
            "sslrootcert" => ("Root Certificate", value == "system" ? value : ExistingFile(name, value)),
            "sslcert" => ("SSL Certificate", ExistingFile(name, value)),
            "sslkey" => ("SSL Key", ExistingFile(name, value)),
            "channel_binding" => ("Channel Binding", OneOf("disable", "prefer", "require")),
            "require_auth" => ("Require Auth", string.Join(',', value.Split(',').Select(AuthenticationMethod))),
            "gssencmode" => ("GSS Encryption Mode", OneOf("disable", "prefer", "require")),
            "krbsrvname" => ("Kerberos Service Name", value),
            "load_balance_hosts" => ("Load Balance Hosts", OneOf("disable", "random") == "random"),
            "target_session_attrs" => (
                "Target Session Attributes",
                OneOf("any", "read-write", "read-only", "primary", "standby", "prefer-standby")
            ),

            // These are older spellings of sslmode=require.
            "ssl" => OneOf("true") is not null && settings.SslMode < SslMode.Require
                ? ("SSL Mode", "require")
                : default,
            "requiressl" => OneOf("0", "1") == "1" && settings.SslMode < SslMode.Require
                ? ("SSL Mode", "require")
                : default,

            // These are settled together, once all are known.
            "host" or "hostaddr" or "port" or "fallback_application_name" => default,

            // These only tune the connection.
            "keepalives_count"
            or "tcp_user_timeout"
            or "sslcompression"
            or "sslkeylogfile"
            or "gsslib"
            or "max_protocol_version" => default,

            // These are taken where they ask for what is done anyway.
            "client_encoding" => (null, OneOf("UTF8", "unicode", "auto")),
            "replication" => (null, OneOf("false", "off", "no", "0")),
            "sslcertmode" => (null, OneOf("allow")),
            "sslsni" => (null, OneOf("1")),
            "gssdelegation" => (null, OneOf("0")),
            "ssl_min_protocol_version" => (null, OneOf("TLSv1", "TLSv1.1", "TLSv1.2")),
            "ssl_max_protocol_version" => (null, OneOf("TLSv1.3")),
            "min_protocol_version" => (null, OneOf("3.0")),

            "service"
            or "requirepeer"
            or "sslcrl"
            or "sslcrldir"
            or "scram_client_key"
            or "scram_server_key"
            or "oauth_issuer"
            or "oauth_client_id"
            or "oauth_client_secret"
            or "oauth_scope" => throw new CommandException(
                $"The URL in --db has {name}, which QorTrial's PostgreSQL driver cannot honour."
            ),

            // The rest are Npgsql's own. It spells password, passfile, options and sslpassword as libpq does.
            _ when settings.ContainsKey(name) => (name, value),
            _ => throw new CommandException(
                $"The URL in --db has {name}, which is a parameter of neither libpq nor Npgsql. Leave it out."
            ),
        };
        if (setting.Keyword is not null)
        {
            settings[setting.Keyword] = setting.Value;
        }
    }

    private static string Bare(string word) => word.Replace("-", "", StringComparison.Ordinal);

    private static string ExistingFile(string name, string path) =>
        File.Exists(path)
            ? path
            : throw new CommandException($"The URL in --db has {name}={path}, which is not a file.");

    private static string AuthenticationMethod(string method) =>
        (method.StartsWith('!') ? "!" : "")
        + method.TrimStart('!') switch
        {
            "password" => "Password",
            "scram-sha-256" => "ScramSHA256",
            "none" => "None",
            var other => other.ToUpperInvariant(),
        };

    private static void SettleKeepAlive(NpgsqlConnectionStringBuilder settings, bool wanted)
    {
        if (!wanted)
        {
            (settings.TcpKeepAliveTime, settings.TcpKeepAliveInterval) = (0, 0);
        }
        else if (settings is { TcpKeepAliveInterval: > 0, TcpKeepAliveTime: 0 })
        {
            // Npgsql refuses an interval without an idle time. This is the usual default of systems.
            settings.TcpKeepAliveTime = (int)TimeSpan.FromHours(2).TotalSeconds;
        }
    }

    /// <summary>
    /// libpq checks the server once it is given an authority. Npgsql does so only if the mode says so.
    /// </summary>
    private static void SettleVerification(NpgsqlConnectionStringBuilder settings, bool modeGiven)
    {
        if (settings.RootCertificate == "system")
        {
            settings.Remove("Root Certificate");
            settings.SslMode =
                !modeGiven || settings.SslMode == SslMode.VerifyFull
                    ? SslMode.VerifyFull
                    : throw new CommandException("In the URL in --db, sslrootcert=system needs sslmode=verify-full.");
        }
        else if (settings is { RootCertificate: not null, SslMode: SslMode.Require })
        {
            settings.SslMode = SslMode.VerifyCA;
        }
    }

    private static void SetServers(NpgsqlConnectionStringBuilder settings, string hostList, string portList)
    {
        var (hosts, ports) = (hostList.Split(','), portList.Split(','));
        if ((ports.Length != 1 && ports.Length != hosts.Length) || !Array.TrueForAll(ports, PostgresUrl.IsPort))
        {
            throw new CommandException("The URL in --db needs one port from 1 to 65535, or one for each host.");
        }

        string HostAt(int index) => hosts[index].Length > 0 ? hosts[index] : settings.Host ?? DefaultHost();
        int PortAt(int index) =>
            ports[index % ports.Length] is { Length: > 0 } port
                ? int.Parse(port, CultureInfo.InvariantCulture)
                : NpgsqlConnection.DefaultPort;

        if (hosts.Length == 1)
        {
            (settings.Host, settings.Port) = (HostAt(0), PortAt(0));
            return;
        }

        settings.Host = string.Join(
            ',',
            hosts.Select((host, index) => $"{(host.Contains(':') ? $"[{host}]" : HostAt(index))}:{PortAt(index)}")
        );

        // QorTrial writes, so a standby that happens to come first is of no use to it.
        settings.TargetSessionAttributes ??= "prefer-primary";
    }

    /// <summary>Without a host, libpq takes the socket in the folder that it was built for.</summary>
    private static string DefaultHost() =>
        Environment.GetEnvironmentVariable("PGHOST") is { Length: > 0 } host ? host
        : Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql"
        : "/tmp";
}
