using JasperFx;
using JasperFx.Events.Daemon;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using QorTrial.Application.Views;
using Coordinator = Marten.Events.Daemon.Coordination.IProjectionCoordinator;

namespace QorTrial.Store.Projections;

/// <summary>Knows whether the projection has failed on this node, and sees to it that it is tried again.</summary>
internal sealed partial class ProjectionWatch(
    Coordinator coordinator,
    Freshness freshness,
    ILogger<ProjectionWatch> logger
) : BackgroundService
{
    private ShardFailure? lastFailure;
    private long stoppedAt;
    private volatile bool stopped;

    /// <summary>
    /// True from a failure until the projection, on whichever node, has got past the place of it. Restarting the
    /// projection does not make it false, because the same event may fail again.
    /// </summary>
    public bool IsStopped => stopped;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await LookAsync(stoppingToken);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                LogNotWatched(failure);
            }
        }
    }

    private async Task LookAsync(CancellationToken cancellation)
    {
        var daemon = coordinator.DaemonForMainDatabase();
        var failed = daemon
            .CurrentAgents()
            .FirstOrDefault(agent => agent is { Status: not AgentStatus.Running, Failure: not null });
        var isNew = failed is not null && !ReferenceEquals(failed.Failure, lastFailure);
        if (isNew || stopped)
        {
            var (written, projected) = await freshness.PositionsAsync(cancellation);
            (lastFailure, stoppedAt) = isNew ? (failed!.Failure, projected) : (lastFailure, stoppedAt);
            stopped = projected <= stoppedAt && projected < written;
        }

        // Marten restarts a paused agent by itself, but not a stopped one. An agent stops when it finds the stored
        // position ahead of its own, as after a commit whose answer was lost. Removing it here makes the coordinator
        // start a new one from the stored position.
        if (failed?.Status == AgentStatus.Stopped)
        {
            await daemon.StopAgentAsync(failed.Name.Identity);
        }
    }

    [LoggerMessage(LogLevel.Debug, "The projection's state could not be read.")]
    private partial void LogNotWatched(Exception failure);
}
