using Npgsql;

namespace QorTrial.LocalPostgres;

/// <summary>
/// The only way in to the server. It lies in <c>/tmp</c>, since a socket's path is limited to about 100 bytes,
/// a comma in it would name two hosts, and <c>TMPDIR</c> may be closed to PostgreSQL's account.
/// </summary>
internal sealed class SocketFolder(string clusterIdentity)
{
    /// <summary>Only a part of the socket's name: no TCP port is opened.</summary>
    public const int Port = 5432;

    public string Path { get; } = $"/tmp/{Prefix(clusterIdentity)}{PrivateFiles.RandomName()}";

    /// <summary>Removes it, and those of this cluster's killed servers.</summary>
    public void Discard() =>
        Array.ForEach(
            Directory.GetDirectories("/tmp", Prefix(clusterIdentity) + "*", new EnumerationOptions()),
            PrivateFiles.Discard
        );

    /// <summary>
    /// Makes it anew, without a dead server's socket. Fails rather than use a folder that someone else made.
    /// </summary>
    public async Task CreateAsync(Account account)
    {
        Discard();
        (await Command.RunAsync(["mkdir", "-m", "700", Path])).OutputOrThrow();
        await account.GiveAsync(Path);
    }

    /// <summary>States each setting that Npgsql would otherwise take from a <c>PG*</c> variable.</summary>
    public string ConnectionString(string password) =>
        new NpgsqlConnectionStringBuilder
        {
            Host = Path,
            Port = Port,
            Database = Cluster.Name,
            Username = Cluster.Name,
            Password = password,
            ApplicationName = Cluster.Name,
            ClientEncoding = "UTF8",
            Timezone = "UTC",
            Options = "-c synchronous_commit=on",
            SslMode = SslMode.Disable,
            SslNegotiation = SslNegotiation.Postgres,
            GssEncryptionMode = GssEncryptionMode.Disable,
            RequireAuth = "ScramSHA256",
            TargetSessionAttributes = "any",
        }.ConnectionString;

    private static string Prefix(string identity) => $"qortrial-{identity}-";
}
