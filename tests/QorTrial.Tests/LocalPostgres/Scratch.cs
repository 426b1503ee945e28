using System.Globalization;
using Npgsql;
using QorTrial.LocalPostgres;

namespace QorTrial.Tests.LocalPostgres;

/// <summary>
/// A folder that only its owner can enter, as <c>mktemp -d</c> makes it, and the means to look at a server in it.
/// </summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("qortrial-").FullName;

    public string this[string relative] => Path.Combine(Folder, relative);

    public static Task<PrivatePostgres> StartAsync(string folder) =>
        PrivatePostgres.StartAsync(folder, TextWriter.Null, default);

    public static async Task<string> RefusalAsync(string folder) =>
        (await Assert.ThrowsAsync<LocalPostgresException>(() => StartAsync(folder))).Message;

    public static async Task<string> QueryAsync(string connectionString, string sql)
    {
        await using var connection = new NpgsqlConnection(connectionString + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return Convert.ToString(await command.ExecuteScalarAsync(), CultureInfo.InvariantCulture);
    }

    public static async Task<string> RunAsync(params string[] command) =>
        (await Command.RunAsync(command)).OutputOrThrow();

    /// <summary>As <c>ls</c> shows them.</summary>
    public static async Task<string> PermissionsAsync(string path) => (await RunAsync("ls", "-ld", path))[..10];

    public static int PostmasterId(string folder) =>
        int.Parse(
            File.ReadLines(Path.Combine(folder, "postgres/postmaster.pid")).First(),
            CultureInfo.InvariantCulture
        );

    public static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!condition())
        {
            await Task.Delay(10, patience.Token);
        }
    }

    public void Dispose() => PrivateFiles.Discard(Folder);
}
