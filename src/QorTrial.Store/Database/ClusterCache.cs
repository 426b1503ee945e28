using System.Collections.Concurrent;
using Marten;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;
using QorTrial.Store.Database;

namespace QorTrial.Application.Storage;

/// <summary>
/// Keeps studies and accounts in memory, so that a request need not load them. A transaction that changes one tells
/// every node through PostgreSQL's NOTIFY; a node that cannot listen keeps nothing. The listening connection also marks
/// the server as running.
/// </summary>
public sealed partial class ClusterCache(StoreSettings settings, ILogger<ClusterCache> logger) : BackgroundService
{
    private const string Channel = "qortrial_changed";

    /// <summary>
    /// A change replaces the whole dictionary. A load that began before the change then writes into the old one, which
    /// nobody reads.
    /// </summary>
    private volatile ConcurrentDictionary<string, object>? entries;

    /// <summary>Something that is not found is not remembered.</summary>
    internal async ValueTask<T?> GetAsync<T>(string key, Func<Task<T?>> load)
        where T : class
    {
        var current = entries;
        if (current is not null && current.TryGetValue(key, out var known))
        {
            return (T)known;
        }

        var loaded = await load();
        if (loaded is not null)
        {
            current?.TryAdd(key, loaded);
        }

        return loaded;
    }

    /// <summary>Commits a session that changes something cached.</summary>
    internal async Task CommitAsync(IDocumentSession session)
    {
        session.QueueSqlCommand($"notify {Channel}");
        await session.SaveChangesAsync();
        Clear();
    }

    internal void Clear()
    {
        if (entries is { } current)
        {
            Interlocked.CompareExchange(ref entries, new(), current);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await ListenAsync(stoppingToken);
            }
            catch (Exception failure)
                when (failure is NpgsqlException or OperationCanceledException or InvalidOperationException)
            {
                entries = null;
                if (!stoppingToken.IsCancellationRequested)
                {
                    LogNotListening(failure.Message);
                    await Task.Delay(TimeSpan.FromSeconds(1), stoppingToken)
                        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
            }
        }
    }

    private async Task ListenAsync(CancellationToken cancellation)
    {
        await using var connection = await ServerPresence.ConnectAsync(settings, cancellation);
        await ServerPresence.AnnounceAsync(connection, cancellation);
        connection.Notification += (_, _) => Clear();
        await using var listen = new NpgsqlCommand($"listen {Channel}", connection) { CommandTimeout = 5 };
        await listen.ExecuteNonQueryAsync(cancellation);
        entries = new();
        while (true)
        {
            // Repeat the statement after each quiet wait. That is harmless, and it fails if the connection has died
            // without notice.
            if (!await connection.WaitAsync(TimeSpan.FromSeconds(5), cancellation))
            {
                await listen.ExecuteNonQueryAsync(cancellation);
            }
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Studies and accounts are read from the database until it can be listened to again: {Cause}"
    )]
    private partial void LogNotListening(string cause);
}
