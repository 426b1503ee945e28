using System.Diagnostics;

namespace QorTrial.Store.Database;

/// <summary>
/// Runs concurrent requests in batches, so that they share one trip to the database. No request waits for others to
/// arrive: if there is room for another batch, it runs at once. Otherwise it queues, and when a batch ends, the first
/// in the queue runs a batch for all that are waiting. Every request in a batch gets the batch's result, or its
/// failure.
/// </summary>
/// <param name="batchesAtOnce">How many batches may be running at the same time.</param>
internal sealed class RequestBatcher<TRequest, TResult>(int batchesAtOnce)
{
    private const int LargestBatch = 64;

    private readonly Queue<Waiter> queue = [];
    private int freeSlots = batchesAtOnce;

    public int Waiting
    {
        get
        {
            lock (queue)
            {
                return queue.Count;
            }
        }
    }

    /// <param name="runBatch">
    /// Is called only if this request leads its batch. The request is then the first in the list.
    /// </param>
    public async Task<TResult> RunAsync(TRequest request, Func<IReadOnlyList<TRequest>, Task<TResult>> runBatch)
    {
        if (TakeSlotOrQueue(request) is { } self && await self.Called.Task is { } anothersBatch)
        {
            return await anothersBatch;
        }

        var followers = TakeWaiters();
        var batch = RunThenFreeSlotAsync([request, .. followers.Select(follower => follower.Request)], runBatch);
        foreach (var follower in followers)
        {
            // The batch's SQL appears only in the leader's trace, so the other traces link to that one.
            follower.Trace?.AddLink(new(Activity.Current?.Context ?? default));
            follower.Called.SetResult(batch);
        }

        return await batch;
    }

    private async Task<TResult> RunThenFreeSlotAsync(
        IReadOnlyList<TRequest> requests,
        Func<IReadOnlyList<TRequest>, Task<TResult>> runBatch
    )
    {
        try
        {
            return await runBatch(requests);
        }
        finally
        {
            FreeSlot();
        }
    }

    /// <summary>Null if a slot was free, and the request can lead a batch now.</summary>
    private Waiter? TakeSlotOrQueue(TRequest request)
    {
        lock (queue)
        {
            if (freeSlots > 0)
            {
                freeSlots--;
                return null;
            }

            var waiter = new Waiter(request, Activity.Current);
            queue.Enqueue(waiter);
            return waiter;
        }
    }

    private List<Waiter> TakeWaiters()
    {
        lock (queue)
        {
            return [.. Enumerable.Range(0, Math.Min(queue.Count, LargestBatch - 1)).Select(_ => queue.Dequeue())];
        }
    }

    /// <summary>The slot goes straight to the first in the queue, if there is one.</summary>
    private void FreeSlot()
    {
        lock (queue)
        {
            if (queue.TryDequeue(out var next))
            {
                next.Called.SetResult(null);
            }
            else
            {
                freeSlots++;
            }
        }
    }

    private sealed record Waiter(TRequest Request, Activity? Trace)
    {
        /// <summary>
        /// Gives the batch that has taken the request, or null if this waiter is to lead the next batch.
        /// </summary>
        public TaskCompletionSource<Task<TResult>?> Called { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
