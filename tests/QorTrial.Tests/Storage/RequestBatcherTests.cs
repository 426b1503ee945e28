using QorTrial.Store.Database;

namespace QorTrial.Tests.Storage;

public sealed class RequestBatcherTests
{
    private readonly TaskCompletionSource database = new();

    [Fact]
    public async Task The_first_request_runs_at_once_and_those_that_waited_share_the_next_batch()
    {
        var batcher = new RequestBatcher<int, string>(batchesAtOnce: 1);

        var results = Enumerable.Range(0, 4).Select(request => batcher.RunAsync(request, RunBatchAsync)).ToList();
        database.SetResult();

        Assert.Equal(["0", "1 2 3", "1 2 3", "1 2 3"], await Task.WhenAll(results));
        Assert.Equal("4", await batcher.RunAsync(4, RunBatchAsync));
    }

    [Fact]
    public async Task A_failure_reaches_its_own_batch_and_no_later_one()
    {
        var batcher = new RequestBatcher<int, string>(batchesAtOnce: 1);

        var results = new[] { 0, 1, -1 }.Select(request => batcher.RunAsync(request, RunBatchAsync)).ToList();
        database.SetResult();

        Assert.Equal("0", await results[0]);
        await Assert.ThrowsAsync<InvalidOperationException>(() => results[1]);
        await Assert.ThrowsAsync<InvalidOperationException>(() => results[2]);
        Assert.Equal("2", await batcher.RunAsync(2, RunBatchAsync));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Under_a_rush_every_request_runs_once_in_a_batch_that_has_room(int batchesAtOnce)
    {
        var (batcher, runs, running) = (new RequestBatcher<int, IReadOnlyList<int>>(batchesAtOnce), new int[2000], 0);
        async Task<IReadOnlyList<int>> CountAsync(IReadOnlyList<int> requests)
        {
            Assert.InRange(Interlocked.Increment(ref running), 1, batchesAtOnce);
            Assert.InRange(requests.Count, 1, 64);
            await Task.Yield();
            requests.ToList().ForEach(request => Interlocked.Increment(ref runs[request]));
            Interlocked.Decrement(ref running);
            return requests;
        }

        await Task.WhenAll(
            Enumerable
                .Range(0, runs.Length)
                .Select(request =>
                    Task.Run(async () => Assert.Contains(request, await batcher.RunAsync(request, CountAsync)))
                )
        );

        Assert.All(runs, times => Assert.Equal(1, times));
    }

    private async Task<string> RunBatchAsync(IReadOnlyList<int> requests)
    {
        await database.Task;
        return requests.Contains(-1) ? throw new InvalidOperationException() : string.Join(' ', requests);
    }
}
