using Npgsql;
using QorTrial.LocalPostgres;
using QorTrial.Tests.Support;

[assembly: AssemblyFixture(typeof(TestPostgresLifetime))]

namespace QorTrial.Tests.Support;

/// <summary>The test run's one PostgreSQL, started by the first test that needs it.</summary>
internal static class TestPostgres
{
    private static readonly string Folder = Path.Combine(Path.GetTempPath(), $"qortrial-tests-{Guid.NewGuid():N}");
    private static readonly Lazy<Task<PrivatePostgres>> Server = new(() =>
        Task.Run(() => PrivatePostgres.StartAsync(Folder, Console.Error, CancellationToken.None))
    );

    /// <summary>The connection string of a new, empty database.</summary>
    public static async Task<string> NewDatabaseAsync()
    {
        var server = (await Server.Value).ConnectionString;
        var name = $"test_{Guid.NewGuid():N}";
        await using var connection = new NpgsqlConnection(server);
        await connection.OpenAsync();
        await using var create = new NpgsqlCommand($"CREATE DATABASE {name} TEMPLATE template0", connection)
        {
            CommandTimeout = 120,
        };
        await create.ExecuteNonQueryAsync();

        // Pools outlive their tests, and must give their connections back for those that follow.
        return new NpgsqlConnectionStringBuilder(server)
        {
            Database = name,
            ConnectionIdleLifetime = 5,
            ConnectionPruningInterval = 1,
        }.ConnectionString;
    }

    public static async Task StopAsync()
    {
        if (Server.IsValueCreated && Server.Value.IsCompletedSuccessfully)
        {
            await (await Server.Value).DisposeAsync();
        }

        PrivateFiles.Discard(Folder);
    }
}

public sealed class TestPostgresLifetime : IAsyncDisposable
{
    public async ValueTask DisposeAsync() => await TestPostgres.StopAsync();
}
