using System.Globalization;
using Npgsql;
using QorTrial.Application.Access;
using QorTrial.LocalPostgres;
using QorTrial.Tests.Alerts;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Faults;

/// <summary>
/// A study served by real processes under <see cref="Load"/>. It was entered on a clock in the past, so its waiting
/// participants have missed their visit by the real one, and each timer that a test lets go raises one deviation and
/// one webhook.
/// </summary>
internal sealed class TrialUnderFaults : IAsyncDisposable
{
    private const string Inbox = "wolverine.wolverine_incoming_envelopes";
    private const int Wave = 3;

    private readonly AlertServer seed = new();
    private readonly List<ServerProcess> processes = [];
    private StudyApi study;
    private Hook hook;
    private string folder;
    private int timersLetGo;

    public Load Load { get; private set; }

    public Person Person { get; private set; }

    public string Database =>
        folder is null ? seed.ConnectionString : PrivatePostgres.ConnectionStringOfRunning(folder);

    /// <param name="waves">How often the test will let timers go.</param>
    /// <param name="dataFolder">Moves the study to a private PostgreSQL there, by backup and restore.</param>
    public async Task PrepareAsync(int waves, string dataFolder = null)
    {
        await seed.InitializeAsync();
        study = await seed.NewStudyAsync(AlertServer.Protocol);
        (hook, Load, Person) = (
            await seed.HookAsync(study, site: "seoul"),
            new(study.Study),
            await Person.JoinAsync(seed, new Grant(Role.Manager, study.Study))
        );
        for (var number = 0; number < waves * Wave; number++)
        {
            await AlertServer.Enrol(study, $"T{number}");
        }

        await seed.StopAsync();
        if (dataFolder is not null)
        {
            using var scratch = new Scratch();
            await Tool.RunAsync(0, "backup", scratch["seed"], "--db", Database);
            await Tool.RunAsync(0, "restore", scratch["seed"], "--data", folder = dataFolder);
        }
    }

    public async Task<(ServerProcess Process, Api Api)> ServeAsync()
    {
        var process = new ServerProcess(
            folder is null ? ["serve", "--db", Database] : ["serve", "--data", folder],
            ("QORTRIAL_WEBHOOK_HOSTS", "127.0.0.1")
        );
        processes.Add(process);
        return (process, await process.AsAsync(study.Token));
    }

    public string PathOf(string route) => $"/api/studies/{study.Study}/{route}";

    public Task<string> SqlAsync(string sql) => Scratch.QueryAsync(Database, sql);

    /// <param name="change">What makes a timer due.</param>
    public async Task LetTimersGoAsync(string change = "execution_time = now()")
    {
        Assert.Equal(
            $"{Wave}",
            await SqlAsync(
                $"""
                with due as (
                  update {Inbox} set {change}
                  where id in (select id from {Inbox} where message_type = 'participant-due' and status = 'Scheduled' and execution_time > now() + interval '1 day' limit {Wave})
                  returning id)
                select count(*) from due
                """
            )
        );
        timersLetGo += Wave;
    }

    /// <summary>
    /// Makes the fault strike in the middle of things: with requests and timers held inside their transactions, and a
    /// gap in the sequence.
    /// </summary>
    public async Task StrikeAsync(Func<Task> fault)
    {
        await Load.ProgressAsync();
        await using var holder = new NpgsqlConnection(Database + ";Pooling=false");
        await holder.OpenAsync();
        await using var hold = new NpgsqlCommand(
            "begin; lock table mt_events in exclusive mode; select nextval('mt_events_sequence')",
            holder
        );
        await hold.ExecuteNonQueryAsync();
        await LetTimersGoAsync();
        await Eventually.HoldsAsync("timers and requests are held", async () => await SqlAsync(
                $"""
                select (select count(*) from {Inbox} where message_type = 'participant-due' and status = 'Incoming') >= {Wave}
                  and (select count(*) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock') > {Wave}
                """
            ) == "True");
        await fault();
    }

    /// <summary>Waits until requests, timers, alerts and the projection all work.</summary>
    public async Task RecoveredAsync(Api node)
    {
        await Load.ProgressAsync();
        await Load.UntilAsync("each timer has been alerted", () => Raised().Count >= timersLetGo);
        await Eventually.HoldsAsync("the node is ready", async () =>
            (await node.Get("/health/ready")).Text == "Healthy"
        );
    }

    /// <summary>
    /// Nothing acknowledged is lost, nothing is doubled, the chains verify, and the read models equal a replay.
    /// </summary>
    public async Task AssertWholeAsync(Api node)
    {
        await Load.FinishAsync();
        await Eventually.HoldsAsync("the views have caught up", async () =>
            (await node.Get(PathOf("flow")).Ok())["stale"] is null
        );

        Assert.Equal(
            Load.Forms.Order(),
            (
                await SqlAsync(
                    "select string_agg(data ->> 'submission', ' ') from mt_events where type = 'form_submitted'"
                )
            )
                .Split(' ')
                .Order()
        );
        foreach (var type in new[] { "participant_screened", "participant_enrolled", "milestone_set" })
        {
            Assert.Equal(
                (type, Load.Forms.Count + timersLetGo),
                (
                    type,
                    int.Parse(
                        await SqlAsync($"select count(*) from mt_events where type = '{type}'"),
                        CultureInfo.InvariantCulture
                    )
                )
            );
        }

        Assert.Equal(Load.Forms.Count, (await node.Items(PathOf("scores"))).Count);
        Assert.Equal(timersLetGo, (await node.Items(PathOf("deviations?site=seoul"))).Count);

        // A webhook that a crash interrupts is sent again, under the same id.
        Assert.Equal(timersLetGo, Raised().Count);
        Assert.All(Raised(), calls => Assert.Single(calls.DistinctBy(call => call.Id)));

        var verification = await node.Get(PathOf("audit/verification")).Ok();
        Assert.True((bool)verification["valid"], verification.ToJsonString());
    }

    public async ValueTask DisposeAsync()
    {
        await (Load?.DisposeAsync() ?? ValueTask.CompletedTask);
        foreach (var process in processes)
        {
            await process.DisposeAsync();
            TestContext.Current.TestOutputHelper?.WriteLine(process.Error);
        }

        await seed.DisposeAsync();
    }

    private ILookup<string, Call> Raised() =>
        hook
            .Calls.Where(call => (string)call.Json["type"] == "deviation.raised")
            .ToLookup(call => (string)call.Json["data"]["participant"]);
}
