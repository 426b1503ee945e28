using System.Collections.Concurrent;
using Npgsql;
using QorTrial.Store.Database;

namespace QorTrial.Application.Alerts.Deliveries;

/// <summary>
/// A lane is the queue of deliveries to one recipient, and a round is one run of its handler. This lets only one round
/// at a time work on a lane, in the whole cluster. On each node one more round may wait, and it stands in for all that
/// come after it. A dead receiver therefore occupies at most two handlers, and delays no other lane.
/// </summary>
public sealed class Lanes(StoreSettings settings) : IDisposable
{
    private const int LockClass = 0x516F7241;

    /// <summary>
    /// All mail goes to one server, which may keep each round for minutes. This leaves half the handlers to webhooks.
    /// </summary>
    internal const int MostMailRounds = 32;

    private const int KeepAliveSeconds = 5;

    private readonly SemaphoreSlim mailRounds = new(MostMailRounds);
    private readonly ConcurrentDictionary<string, Lane> lanes = new();
    private readonly SemaphoreSlim connectionTurn = new(1);

    /// <summary>Holds this node's advisory locks, which end with it if the node dies.</summary>
    private NpgsqlConnection? connection;

    public void Dispose()
    {
        connection?.Dispose();
        connectionTurn.Dispose();
        mailRounds.Dispose();
    }

    /// <summary>
    /// Null when another round is already waiting. This one can then be dropped: the waiting one is durable too, and
    /// has yet to read the lane.
    /// </summary>
    internal async Task<Turn?> EnterAsync(string name, DateTimeOffset due, CancellationToken cancellation)
    {
        var lane = lanes.GetOrAdd(name, _ => new(new(1)));
        lock (lane)
        {
            var awaited = lane.WaitingFor;
            lane.WaitingFor = awaited > due ? awaited : due;
            if (awaited is not null)
            {
                return null;
            }
        }

        try
        {
            await lane.Round.WaitAsync(cancellation);
        }
        finally
        {
            lock (lane)
            {
                (due, lane.WaitingFor) = (lane.WaitingFor!.Value, null);
            }
        }

        return new(this, name, lane.Round, due);
    }

    private async Task<bool> CallAsync(string function, string lane)
    {
        await connectionTurn.WaitAsync();
        try
        {
            // The connection is silent while a round waits for a slow mail server. If a timeout for idle sessions ended
            // it, the lock would go too, and another node would send the same mail.
            connection ??= await ServerPresence.ConnectAsync(
                settings with
                {
                    ConnectionString = $"{settings.ConnectionString};Keepalive={KeepAliveSeconds}",
                },
                CancellationToken.None
            );
            await using var call = new NpgsqlCommand($"select {function}({LockClass}, hashtext($1))", connection)
            {
                Parameters = { new() { Value = lane } },
            };
            return await call.ExecuteScalarAsync() is true;
        }
        catch
        {
            connection?.Dispose();
            connection = null;
            throw;
        }
        finally
        {
            connectionTurn.Release();
        }
    }

    /// <param name="due">The latest time of the wakes that this turn stands for.</param>
    internal sealed class Turn(Lanes lanes, string name, SemaphoreSlim round, DateTimeOffset due) : IAsyncDisposable
    {
        private bool locked;
        private bool mailing;

        public DateTimeOffset Due => due;

        public async Task<bool> TryExcludeOtherNodesAsync() =>
            locked = await lanes.CallAsync("pg_try_advisory_lock", name);

        public bool TryJoinMailRounds() => mailing = lanes.mailRounds.Wait(0);

        public async ValueTask DisposeAsync()
        {
            if (mailing)
            {
                lanes.mailRounds.Release();
            }

            // If this fails the connection is closed, which unlocks as well.
            await (locked ? lanes.CallAsync("pg_advisory_unlock", name) : Task.CompletedTask).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
            round.Release();
        }
    }

    private sealed class Lane(SemaphoreSlim round)
    {
        public SemaphoreSlim Round => round;

        public DateTimeOffset? WaitingFor { get; set; }
    }
}
