using Npgsql;
using QorTrial.Commands;
using QorTrial.Store;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Commands;

public sealed class DatabaseUrlTests
{
    private const string Plain = "Host=h;Port=5432;";

    [Theory]
    [InlineData("postgresql://u:p%40%2F+s@h:6543/my%20db", "Host=h;Port=6543;Username=u;Password=p@/+s;Database=my db")]
    [InlineData("postgres://u:p?#@:s@h/d", Plain + "Username=u;Password=p?#@:s;Database=d")]
    [InlineData("postgres://u@server:p@h", Plain + "Username=u@server;Password=p")]
    [InlineData("postgres://h:5432?user=a@b&password=c+d&dbname=d", Plain + "Username=a@b;Password=c+d;Database=d")]
    [InlineData("postgres://[2001:db8::1]:6000/", "Host=2001:db8::1;Port=6000")]
    [InlineData("postgres://%2Frun%2Fpg/d", "Host=/run/pg;Port=5432;Database=d")]
    [InlineData("postgres://u@/d?host=/cloudsql/a:b:c&port=1", "Host=/cloudsql/a:b:c;Port=1;Username=u;Database=d")]
    [InlineData("postgres://a:1,[::1],c:3", "Host=a:1,[::1]:5432,c:3;Target Session Attributes=prefer-primary")]
    [InlineData(
        "postgres://?host=a,b&port=7&target_session_attrs=read-write&load_balance_hosts=random",
        "Host=a:7,b:7;Target Session Attributes=read-write;Load Balance Hosts=true"
    )]
    [InlineData("postgres://name?hostaddr=192.0.2.1", "Host=192.0.2.1;Port=5432")]
    [InlineData(
        "postgres://h?sslmode=require&channel_binding=require",
        Plain + "SSL Mode=Require;Channel Binding=Require"
    )]
    [InlineData("postgres://h?sslrootcert=system", Plain + "SSL Mode=VerifyFull")]
    [InlineData(
        "postgres://h?sslrootcert=/dev/null&sslmode=require",
        Plain + "SSL Mode=VerifyCA;Root Certificate=/dev/null"
    )]
    [InlineData(
        "postgres://h?sslcert=/dev/null&sslkey=/dev/null&sslpassword=x",
        Plain + "SSL Certificate=/dev/null;SSL Key=/dev/null;SSL Password=x"
    )]
    [InlineData("postgres://h?ssl=true&sslnegotiation=direct", Plain + "SSL Mode=Require;SSL Negotiation=Direct")]
    [InlineData("postgres://h?sslmode=verify-full&requiressl=1", Plain + "SSL Mode=VerifyFull")]
    [InlineData("postgres://h?connect_timeout=10", Plain + "Timeout=10")]
    [InlineData("postgres://h?connect_timeout=-1", Plain + "Timeout=0")]
    [InlineData("postgres://h?connect_timeout=9000", Plain + "Timeout=1024")]
    [InlineData(
        "postgres://h?application_name=a;Host%3Dx&fallback_application_name=b",
        Plain + "Application Name='a;Host=x'"
    )]
    [InlineData("postgres://h?fallback_application_name=b&sslmode=", Plain + "Application Name=b")]
    [InlineData("postgres://h?options=-c+a%3D1%20-c%20b=2", Plain + "Options='-c a=1 -c b=2'")]
    [InlineData(
        "postgres://h?keepalives=1&keepalives_idle=30&keepalives_interval=5&keepalives_count=3",
        Plain + "Tcp Keepalive=true;Tcp Keepalive Time=30;Tcp Keepalive Interval=5"
    )]
    [InlineData("postgres://h?keepalives_interval=5", Plain + "Tcp Keepalive Time=7200;Tcp Keepalive Interval=5")]
    [InlineData(
        "postgres://h?keepalives_idle=5&keepalives=0",
        Plain + "Tcp Keepalive=false;Tcp Keepalive Time=0;Tcp Keepalive Interval=0"
    )]
    [InlineData("postgres://h?require_auth=!password,!md5", Plain + "Require Auth=!Password,!MD5")]
    [InlineData("postgres://h?require_auth=scram-sha-256&passfile=/p", Plain + "Require Auth=ScramSHA256;Passfile=/p")]
    [InlineData(
        "postgres://h?gssencmode=disable&krbsrvname=k",
        Plain + "GSS Encryption Mode=Disable;Kerberos Service Name=k"
    )]
    [InlineData(
        "postgres://h?client_encoding=utf-8&sslsni=1&sslcompression=0&ssl_min_protocol_version=TLSv1.2&tcp_user_timeout=9",
        Plain
    )]
    [InlineData(
        "postgres://h?Command+Timeout=5&MaxPoolSize=9&SslMode=VerifyFull",
        Plain + "Command Timeout=5;Maximum Pool Size=9;SSL Mode=VerifyFull"
    )]
    public void A_URL_means_what_it_means_to_libpq(string url, string expected) =>
        Assert.Equal(Entries(new(expected)), Entries(LibpqParameters.ToSettings(PostgresUrl.Split(url))));

    [Theory]
    [InlineData("postgres://u:s3cret/x@h/d", "escapes")]
    [InlineData("postgres://u:s3cret@h:70000", "port")]
    [InlineData("postgres://u:s3cret@::1/d", "brackets")]
    [InlineData("postgres://a,b,c?port=1,2", "one for each host")]
    [InlineData("postgres://h?s3cret", "name=value")]
    [InlineData("postgres://h?sslmode=s3cret", "sslmode can be only: disable, allow")]
    [InlineData("postgres://h?connect_timeout=s3cret", "connect_timeout must be a whole number")]
    [InlineData("postgres://h?require_auth=s3cret", "require_auth")]
    [InlineData("postgres://h?sslrootcert=/no/such.pem", "sslrootcert=/no/such.pem, which is not a file")]
    [InlineData("postgres://h?sslrootcert=system&sslmode=require", "needs sslmode=verify-full")]
    [InlineData("postgres://h?hostaddr=192.0.2.1&sslmode=verify-full", "Leave hostaddr out")]
    [InlineData("postgres://h?sslcrl=list.pem", "sslcrl, which QorTrial's PostgreSQL driver cannot honour")]
    [InlineData("postgres://h?ssl_min_protocol_version=TLSv1.3", "ssl_min_protocol_version")]
    [InlineData("postgres://h?client_encoding=LATIN1", "client_encoding")]
    [InlineData("postgres://h?schema=s3cret", "schema, which is a parameter of neither")]
    public void A_URL_that_cannot_be_honoured_is_refused_with_its_cause_and_without_its_secrets(
        string url,
        string cause
    )
    {
        var message = Assert.Throws<CommandException>(() => LibpqParameters.ToSettings(PostgresUrl.Split(url))).Message;

        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_parameters_reach_a_real_server_alone_or_among_several()
    {
        var database = new NpgsqlConnectionStringBuilder(await TestPostgres.NewDatabaseAsync());
        var socket = Uri.EscapeDataString(database.Host);
        Task<string> CheckAsync(string hosts, string parameters) =>
            OperatorsDatabase.CheckAsync(
                $"postgres://{database.Username}:{Uri.EscapeDataString(database.Password)}@{hosts}/{database.Database}?{parameters}",
                needsSessions: true,
                default
            );

        foreach (var hosts in new[] { socket, $"{socket}:1,{socket}" })
        {
            await using var source = StoreConfiguration.DataSource(
                await CheckAsync(hosts, "application_name=ward&connect_timeout=60&target_session_attrs=read-write")
            );
            await using var name = source.CreateCommand("show application_name");
            Assert.Equal("ward", await name.ExecuteScalarAsync());
        }

        Assert.Contains(
            "is not standby",
            await RefusalAsync(CheckAsync(socket, "target_session_attrs=standby")),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "is not read-write",
            await RefusalAsync(
                CheckAsync(socket, "target_session_attrs=read-write&options=-c%20default_transaction_read_only%3Don")
            ),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Cannot connect",
            await RefusalAsync(CheckAsync(socket, "channel_binding=require")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_servers_certificate_is_checked_against_sslrootcert()
    {
        using Authority ours = new(),
            other = new();
        using var certificate = ours.Issue("db.example.org");
        await using var server = await Pooler.StartAsync("session", certificate: certificate);
        Task<string> CheckAsync(string parameters) =>
            OperatorsDatabase.CheckAsync($"{server.Url}?{parameters}", needsSessions: true, default);

        Assert.Equal(
            "1",
            await Scratch.QueryAsync(await CheckAsync($"sslmode=verify-ca&sslrootcert={ours.File}"), "select 1")
        );
        foreach (
            var refused in new[]
            {
                $"sslmode=require&sslrootcert={other.File}",
                $"sslmode=verify-full&sslrootcert={ours.File}",
                "sslrootcert=system",
            }
        )
        {
            Assert.Contains(
                "Check the server's certificate",
                await RefusalAsync(CheckAsync(refused)),
                StringComparison.Ordinal
            );
        }
    }

    private static async Task<string> RefusalAsync(Task check) =>
        (await Assert.ThrowsAsync<CommandException>(() => check)).Message;

    private static IEnumerable<string> Entries(NpgsqlConnectionStringBuilder settings) =>
        settings.Keys.Where(settings.ShouldSerialize).Select(key => $"{key}={settings[key]}").Order();
}
