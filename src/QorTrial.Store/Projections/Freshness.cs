using System.Diagnostics;
using JasperFx.Events.Daemon.HighWater;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;
using QorTrial.Store.Projections;

namespace QorTrial.Application.Views;

/// <summary>Lets a read reflect every write that was acknowledged before it.</summary>
public sealed class Freshness(NpgsqlDataSource database, DaemonWakeup daemon)
{
    /// <summary>The one projection that runs in the background. It keeps all the views.</summary>
    internal const string ProjectionName = "views";

    internal const string Positions = $"""
        select coalesce((select max(seq_id) from mt_events), 0),
          coalesce((select last_seq_id from mt_event_progression where name = '{ProjectionName}:All'), 0)
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>False if the views have not caught up within five seconds.</summary>
    public async Task<bool> WaitAsync(CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var (written, projected) = await PositionsAsync(cancellation);
        for (var pause = 4; projected < written; pause = Math.Min(pause * 3 / 2, 100))
        {
            if (Stopwatch.GetElapsedTime(started) > Patience)
            {
                return false;
            }

            daemon.Wake();
            await Task.Delay(pause, cancellation);
            (_, projected) = await PositionsAsync(cancellation);
        }

        return true;
    }

    /// <summary>The sequence of the last event that was written, and of the last that the views reflect.</summary>
    internal async Task<(long Written, long Projected)> PositionsAsync(CancellationToken cancellation)
    {
        await using var command = database.CreateCommand(Positions);
        await using var row = await command.ExecuteReaderAsync(cancellation);
        await row.ReadAsync(cancellation);
        return (row.GetInt64(0), row.GetInt64(1));
    }
}

/// <summary>
/// Lets a waiting reader wake the projection daemon. Writers never wake it, so that their events are projected in large
/// batches.
/// </summary>
public sealed class DaemonWakeup : IDaemonWakeup
{
    private volatile TaskCompletionSource woken = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public async Task WaitAsync(TimeSpan timeout, CancellationToken token)
    {
        await woken.Task.WaitAsync(timeout, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        woken = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    public void Dispose() { }

    internal void Wake() => woken.TrySetResult();
}

/// <summary>Ready means that the database answers and the views keep up.</summary>
internal sealed class ViewsHealthCheck(Freshness freshness, ProjectionWatch projection) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    ) =>
        projection.IsStopped ? HealthCheckResult.Unhealthy("The projection has failed, and stopped.")
        : await freshness.WaitAsync(cancellationToken) ? HealthCheckResult.Healthy()
        : HealthCheckResult.Degraded("The projections are more than five seconds behind.");
}
