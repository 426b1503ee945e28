using System.Collections.Concurrent;
using System.Net.Sockets;
using Npgsql;
using QorTrial.LocalPostgres;
using QorTrial.Tests.Allocation;
using QorTrial.Tests.Audit;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Faults;

/// <summary>Real processes that randomise at once, and are killed while they do.</summary>
public sealed class AllocationFaultTests
{
    private const int People = 120;
    private const int Restored = 8;

    [Fact]
    public async Task No_slot_is_used_twice_or_skipped_through_two_nodes_retries_kills_and_a_restore()
    {
        await using var seed = new TrialServer();
        await seed.InitializeAsync();
        var (manager, statistician) = await seed.TrialAsync();
        await statistician.SetBlocks(4);
        await Parallel.ForAsync(0, People + Restored, async (person, _) =>
            await manager.Admit($"P{person}", person % 2 == 0 ? "seoul" : "busan")
        );
        await seed.StopAsync();

        string[] serve = ["serve", "--db", seed.ConnectionString];
        await using ServerProcess first = new(serve),
            second = new(serve);
        Api[] nodes = [await first.AsAsync(manager.Token), await second.AsAsync(manager.Token)];
        var numbers = new ConcurrentDictionary<int, int>();
        async Task RandomiseAsync(int from, int count) =>
            await Parallel.ForAsync(
                from,
                from + count,
                new ParallelOptions { MaxDegreeOfParallelism = 8 },
                async (person, _) =>
                {
                    // Each is sent to both nodes at once. A careful client has a key, and an impatient one clicks
                    // twice.
                    var path = $"/api/studies/{manager.Study}/participants/P{person}/randomisation";
                    var key = person % 3 == 0 ? null : $"key{person}";
                    var replies = await Task.WhenAll(
                        SendAsync(() => nodes, 0, path, key),
                        SendAsync(() => nodes, 1, path, key)
                    );
                    Assert.All(replies, reply =>
                        Assert.True(
                            reply.Status == 201 || (key is null && reply.Text.Contains("already-randomised")),
                            reply.Text
                        )
                    );
                    var answered = replies
                        .Where(reply => reply.Status == 201)
                        .Select(reply => (int)reply.Json["number"]);
                    Assert.All(answered, number => Assert.Equal(number, numbers.GetOrAdd(person, number)));
                }
            );

        await RandomiseAsync(0, 40);

        // Both die: one inside its transaction, with an arm drawn, and the other while it waits for its turn.
        Task running;
        await using (var holder = new NpgsqlConnection(seed.ConnectionString + ";Pooling=false"))
        {
            await holder.OpenAsync();
            await using var hold = new NpgsqlCommand("begin; lock table mt_events in exclusive mode", holder);
            await hold.ExecuteNonQueryAsync();
            running = RandomiseAsync(40, 40);
            await Eventually.HoldsAsync("one node commits, and the other waits for it", async () =>
                await Scratch.QueryAsync(
                    seed.ConnectionString,
                    "select count(distinct wait_event) from pg_stat_activity where datname = current_database() and wait_event in ('relation', 'advisory')"
                ) == "2"
            );
            await Task.WhenAll(first.StopAsync(Signal.Kill), second.StopAsync(Signal.Kill));
        }

        await using ServerProcess third = new(serve),
            fourth = new(serve);
        nodes = [await third.AsAsync(manager.Token), await fourth.AsAsync(manager.Token)];
        await running;

        // Another dies wherever it happens to be, and the last goes on alone.
        running = RandomiseAsync(80, 40);
        await Eventually.HoldsAsync("some more are randomised", () =>
            Task.FromResult(numbers.Count >= 85 || running.IsCompleted)
        );
        await third.StopAsync(Signal.Kill);
        await running;

        using var scratch = new Scratch();
        await Tool.RunAsync(0, "backup", scratch["backup"], "--db", seed.ConnectionString);
        await fourth.StopAsync(Signal.Kill);
        await using var restored = await StoredStudy.RestoreAsync(scratch["backup"]);
        restored.Clock.AdjustTime(DateTimeOffset.UtcNow);
        await restored.StartAsync();
        nodes = [restored.As(manager.Token)];
        await RandomiseAsync(People, Restored);

        var reader = await restored.GrantAsync(manager.Study, "statistician");
        var allocations = await reader.Items("randomisation/allocations?limit=1000");
        Assert.Equal(Enumerable.Range(1, People + Restored), allocations.Select(item => (int)item["number"]));
        Assert.Equal(People + Restored, allocations.DistinctBy(item => (string)item["participant"]).Count());
        Assert.All(numbers, told => Assert.Equal($"P{told.Key}", (string)allocations[told.Value - 1]["participant"]));
        Assert.All(allocations.GroupBy(item => (string)item["site"]).SelectMany(site => site.Chunk(4)), block =>
            Assert.Equal(2, block.Count(item => (string)item["arm"] == "placebo"))
        );
        await (await restored.GrantAsync(manager.Study, "manager")).LockAndUnblind();
        var (said, _) = await Verifiers.RunAsync(0, await reader.ExportAsync(), null);
        Assert.Contains($"All {People + Restored} allocations were drawn again", said);
    }

    /// <summary>Tries the nodes in turn until one answers.</summary>
    private static async Task<Reply> SendAsync(Func<Api[]> nodes, int attempt, string path, string key)
    {
        Reply reply = null;
        await Eventually.HoldsAsync($"{path} is answered", async () =>
        {
            try
            {
                var all = nodes();
                reply = await all[attempt++ % all.Length]
                    .Post(path, new { }, key is null ? [] : [("Idempotency-Key", key)]);
                return reply.Status != 503;
            }
            catch (Exception failure) when (failure is HttpRequestException or IOException or SocketException)
            {
                return false;
            }
        });
        return reply;
    }
}
