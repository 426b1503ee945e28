using Npgsql;
using QorTrial.Application;

namespace QorTrial.Store.Database;

/// <summary>
/// An advisory lock that running servers share, so that maintenance which needs the database alone can tell.
/// </summary>
internal static class ServerPresence
{
    private const long Lock = 0x516F7255;

    /// <summary>
    /// Opens a connection outside the pool, so that its locks and subscriptions end when it is closed.
    /// </summary>
    public static async Task<NpgsqlConnection> ConnectAsync(StoreSettings settings, CancellationToken cancellation)
    {
        var connection = new NpgsqlConnection(
            new NpgsqlConnectionStringBuilder(settings.ConnectionString) { Pooling = false }.ConnectionString
        );
        await connection.OpenAsync(cancellation);
        return connection;
    }

    /// <summary>
    /// Waits for any maintenance to end. The server then counts as running until the connection is closed.
    /// </summary>
    public static async Task AnnounceAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        await using var share = new NpgsqlCommand($"select pg_advisory_lock_shared({Lock})", connection)
        {
            CommandTimeout = 0,
        };
        await share.ExecuteNonQueryAsync(cancellation);
    }

    /// <summary>False if a server is running. Otherwise none can start until the connection is closed.</summary>
    public static async Task<bool> TryExcludeAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        await using var attempt = new NpgsqlCommand($"select pg_try_advisory_lock({Lock})", connection);
        return await attempt.ExecuteScalarAsync(cancellation) is true;
    }
}
