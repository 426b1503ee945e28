using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;
using QorTrial.Store.Database;
using Wolverine.Runtime;
using Wolverine.Transports;

namespace QorTrial.Store.Messaging;

/// <summary>
/// Hands back to Wolverine the timers and alerts that the database marks as this node's, and that this node no longer
/// holds. That happens when a handler fails and its retry cannot be stored, or when the answer to a commit is lost.
/// Wolverine would recover them only once the node has stopped.
/// </summary>
internal sealed partial class StrandedMessages(
    IWolverineRuntime runtime,
    NpgsqlDataSource database,
    ILogger<StrandedMessages> logger
) : BackgroundService
{
    internal const string Inbox = "wolverine.wolverine_incoming_envelopes";

    private const string Owned = "owner_id = $1 and owner_id <> 0 and status = 'Incoming'";

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(3));
        HashSet<Guid> suspects = [];
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                suspects = await SweepAsync(suspects, stoppingToken);
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                LogNotSwept(failure);
            }
        }
    }

    /// <summary>
    /// A message is stranded if its queue was empty at two sweeps in a row. A single sweep could see a message that was
    /// just committed and is about to be queued.
    /// </summary>
    private async Task<HashSet<Guid>> SweepAsync(HashSet<Guid> suspects, CancellationToken cancellation)
    {
        var node = runtime.Options.Durability.AssignedNodeNumber;
        var unheld = await database
            .RowsAsync(
                $"select received_at, array_agg(id) from {Inbox} where {Owned} and received_at "
                    + "like 'local:%' group by 1",
                [node],
                row => (Queue: new Uri(row.GetString(0)), Ids: row.GetFieldValue<Guid[]>(1)),
                cancellation
            )
            .Where(owned => runtime.Endpoints.AgentForLocalQueue(owned.Queue) is IListenerCircuit { QueueCount: 0 })
            .SelectMany(owned => owned.Ids)
            .ToHashSetAsync(cancellationToken: cancellation);
        if (unheld.Intersect(suspects).ToArray() is [_, ..] stranded)
        {
            LogReleased(
                await database
                    .RowsAsync(
                        $"update {Inbox} set owner_id = 0 where {Owned} and id = any($2) returning 1",
                        [node, stranded],
                        _ => 1,
                        cancellation
                    )
                    .CountAsync(cancellation)
            );
            unheld.ExceptWith(stranded);
        }

        return unheld;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Timers and alerts that a failure of the database interrupted are queued again: {Count}."
    )]
    private partial void LogReleased(int count);

    [LoggerMessage(LogLevel.Debug, "Interrupted timers and alerts could not be looked for.")]
    private partial void LogNotSwept(Exception failure);
}
