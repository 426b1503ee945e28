using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Npgsql;
using QorTrial.Tests.LocalPostgres;

namespace QorTrial.Tests.Support;

/// <summary>
/// The real PgBouncer on loopback, before a new database that it calls "trial". It is also the tests' way to reach
/// PostgreSQL by TCP and TLS.
/// </summary>
internal sealed class Pooler : IAsyncDisposable
{
    private readonly Scratch scratch = new();
    private Process process;

    public int Port { get; private set; }

    public string Url => $"postgres://qortrial@127.0.0.1:{Port}/trial";

    /// <summary>The connection string that leads past it.</summary>
    public string Direct { get; private set; }

    /// <param name="settings">More lines for its configuration.</param>
    public static async Task<Pooler> StartAsync(string mode, string settings = "", X509Certificate2 certificate = null)
    {
        var (pooler, database) = (
            new Pooler(),
            new NpgsqlConnectionStringBuilder(await TestPostgres.NewDatabaseAsync())
        );
        var files = pooler.scratch;
        pooler.Direct = database.ConnectionString;
        if (certificate is not null)
        {
            using var key = certificate.GetECDsaPrivateKey();
            await File.WriteAllTextAsync(
                files["server.pem"],
                $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}"
            );
            settings +=
                $"\nclient_tls_sslmode = require\nclient_tls_cert_file = {files["server.pem"]}\nclient_tls_key_file = {files["server.pem"]}";
        }

        // PgBouncer refuses to run as root, and only PostgreSQL's own account reaches its socket.
        if (Environment.IsPrivilegedProcess)
        {
            var account = (await Scratch.RunAsync("stat", "-c", "%U", database.Host)).Trim();
            settings += $"\nuser = {account}";
            await Scratch.RunAsync("chown", "-R", account, files.Folder);
        }

        // Another program may take the port before PgBouncer does.
        for (var tries = 0; tries < 3; tries++)
        {
            pooler.Port = FreePort();
            await File.WriteAllTextAsync(
                files["pgbouncer.ini"],
                $"""
                [databases]
                trial = host={database.Host} port={database.Port} dbname={database.Database} user={database.Username} password={database.Password}
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = {pooler.Port}
                unix_socket_dir =
                auth_type = any
                pool_mode = {mode}
                default_pool_size = 60
                {settings}
                """
            );
            if (await pooler.RunAsync())
            {
                return pooler;
            }
        }

        throw new InvalidOperationException("PgBouncer did not start.");
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
        scratch.Dispose();
    }

    private async Task<bool> RunAsync()
    {
        var program = File.Exists("/usr/sbin/pgbouncer") ? "/usr/sbin/pgbouncer" : "pgbouncer";
        process?.Dispose();
        process = Process.Start(
            new ProcessStartInfo(program, [scratch["pgbouncer.ini"]]) { RedirectStandardError = true }
        );
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            if (line.Contains("process up", StringComparison.Ordinal))
            {
                _ = process.StandardError.ReadToEndAsync();
                return true;
            }
        }

        return false;
    }
}
