using System.Globalization;
using QorTrial.LocalPostgres;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Faults;

/// <summary>Real processes under load. A start costs seconds, so each test survives several faults.</summary>
public sealed class FaultTests
{
    [Fact]
    public async Task A_lone_server_survives_being_killed_and_losing_its_database_and_is_backed_up_meanwhile()
    {
        using var scratch = new Scratch();
        var folder = scratch["data"];
        await using var trial = new TrialUnderFaults();
        await trial.PrepareAsync(waves: 3, folder);
        var (first, api) = await trial.ServeAsync();
        trial.Load.SendTo(api);

        await trial.StrikeAsync(() => first.StopAsync(Signal.Kill));
        (var second, api) = await trial.ServeAsync();
        trial.Load.SendTo(api);
        await trial.RecoveredAsync(api);

        var refused = trial.Load.Unavailable;
        await trial.StrikeAsync(async () =>
        {
            Assert.True(Libc.Send(Scratch.PostmasterId(folder), Signal.Kill));
            await second.PrintedAsync("PostgreSQL is running again");
        });
        await trial.RecoveredAsync(api);
        Assert.True(trial.Load.Unavailable > refused);

        // As when the answer to the commit that took them is lost: the database has them as the node's, which has never
        // heard of them.
        await trial.LetTimersGoAsync("status = 'Incoming', owner_id = 1");
        await trial.RecoveredAsync(api);

        var (acknowledged, copy) = (trial.Load.Forms.ToList(), await TestPostgres.NewDatabaseAsync());
        await Tool.RunAsync(0, "backup", scratch["night.gz"], "--data", folder);
        await trial.AssertWholeAsync(api);
        Assert.EndsWith("Their chains verify.", await Tool.RunAsync(0, "restore", scratch["night.gz"], "--db", copy));
        Assert.Empty(
            acknowledged.Except(
                (await Scratch.QueryAsync(copy, "select string_agg(data ->> 'submission', ' ') from mt_events")).Split(
                    ' '
                )
            )
        );
        Assert.Equal("-rw-------", await Scratch.PermissionsAsync(scratch["night.gz"]));
    }

    [Fact]
    public async Task A_full_disk_refuses_writes_until_there_is_room_again()
    {
        using var disk = new Scratch();
        Assert.SkipUnless(
            OperatingSystem.IsLinux()
                && (
                    await Command.RunAsync(["mount", "-t", "tmpfs", "-o", "size=160m,mode=0700", "tmpfs", disk.Folder])
                ).Succeeded,
            "A small disk cannot be mounted."
        );
        try
        {
            await using var trial = new TrialUnderFaults();
            await trial.PrepareAsync(waves: 1, disk["data"]);
            var (_, api) = await trial.ServeAsync();
            trial.Load.SendTo(api);

            await trial.StrikeAsync(async () =>
                Assert.Contains(
                    "No space left",
                    (
                        await Command.RunAsync(["dd", "if=/dev/zero", $"of={disk["ballast"]}", "bs=1M", "count=160"])
                    ).Errors
                )
            );
            await trial.Load.UntilAsync("writes are refused", () => trial.Load.Unavailable >= 20);
            File.Delete(disk["ballast"]);

            await trial.RecoveredAsync(api);
            await trial.AssertWholeAsync(api);
        }
        finally
        {
            await Command.RunAsync(["umount", "--lazy", disk.Folder]);
        }
    }

    [Fact]
    public async Task Two_nodes_share_the_work_show_a_failed_projection_and_take_over_from_each_other()
    {
        await using var trial = new TrialUnderFaults();
        await trial.PrepareAsync(waves: 3);

        // The first is alone until it has projected something, so it is the one that runs the projection.
        var first = await trial.ServeAsync();
        trial.Load.SendTo(first.Api);
        await trial.RecoveredAsync(first.Api);
        var second = await trial.ServeAsync();
        trial.Load.SendTo(first.Api, second.Api);
        await trial.LetTimersGoAsync();
        await trial.RecoveredAsync(second.Api);
        await SignInAcrossAsync(trial.Person, await first.Process.UrlAsync(), await second.Process.UrlAsync());
        await SignInAcrossAsync(trial.Person, await second.Process.UrlAsync(), await first.Process.UrlAsync());

        await FailTheProjectionAsync(trial, first.Api, second.Api);
        await trial.RecoveredAsync(first.Api);

        await trial.StrikeAsync(() => first.Process.StopAsync(Signal.Kill));
        await trial.RecoveredAsync(second.Api);

        await trial.StrikeAsync(() => second.Process.StopAsync(Signal.Kill));
        var alone = await trial.ServeAsync();
        trial.Load.SendTo(alone.Api);
        await trial.RecoveredAsync(alone.Api);
        await trial.AssertWholeAsync(alone.Api);
    }

    /// <summary>
    /// The form comes from one node and is posted to the other, and the session is then used on the first.
    /// </summary>
    private static async Task SignInAcrossAsync(Person person, string one, string other)
    {
        var visitor = new Visitor(one);
        await visitor.SubmitAsync("/sign-in", $"email={person.Email}&password={Person.Password}", $"{other}/sign-in");
        Assert.Contains(person.Id, (await visitor.GetAsync("/api/me").Ok()).ToJsonString());
    }

    private static async Task FailTheProjectionAsync(TrialUnderFaults trial, Api projecting, Api other)
    {
        async Task<long> PositionAsync() =>
            long.Parse(
                await trial.SqlAsync("select last_seq_id from mt_event_progression where name = 'views:All'"),
                CultureInfo.InvariantCulture
            );

        await trial.SqlAsync("alter table mt_doc_score add constraint broken check (false) not valid");
        await Eventually.HoldsAsync("the failure shows", async () =>
            await projecting.Get("/health/ready") is { Status: 503, Text: "Unhealthy" }
        );
        var stoppedAt = await PositionAsync();
        await trial.Load.ProgressAsync();

        Assert.True((bool)(await other.Get(trial.PathOf("flow")).Ok())["stale"]);
        Assert.Equal((503, stoppedAt), ((await projecting.Get("/health/ready")).Status, await PositionAsync()));
        await trial.SqlAsync("alter table mt_doc_score drop constraint broken");
    }
}
