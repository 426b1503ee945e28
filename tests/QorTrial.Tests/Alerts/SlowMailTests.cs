using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Tests.Support;
using Wolverine.Runtime;
using Wolverine.Runtime.Handlers;

namespace QorTrial.Tests.Alerts;

public sealed class SlowMailTests
{
    [Fact]
    public async Task While_a_mail_waits_its_neighbour_is_stored_and_its_lane_stays_locked_and_neither_is_sent_twice()
    {
        var answer = new TaskCompletionSource();
        using var mail = new ScriptedMailServer
        {
            BeforeAnswer = message =>
                message.Contains("Participant slow", StringComparison.Ordinal) ? answer.Task : Task.CompletedTask,
        };
        await using var server = new Mailing(mail);
        await server.InitializeAsync();
        var study = await server.NewStudyAsync(AlertServer.Protocol);
        var rule = await study.Post("alert-rules", new { channel = "email", target = "office@example.org" }).Ok();

        // Both fall due while another node holds the lane, so that one round gets both, the quick one first.
        using var otherNode = new Lanes(new(server.ConnectionString, OnlyNode: false));
        await using (
            var held = await otherNode.EnterAsync(Delivery.LaneOf(study.Study, (string)rule["id"]), default, default)
        )
        {
            Assert.True(await held.TryExcludeOtherNodesAsync());
            await AlertServer.Enrol(study, "quick", "2026-02-24");
            server.Clock.Advance(TimeSpan.FromSeconds(1));
            await AlertServer.Enrol(study, "slow", "2026-02-24");
        }

        await Eventually.HoldsAsync("the quick mail is stored while the slow one waits", async () =>
            mail.Messages.Count == 2 && (await study.Items("alert-deliveries?state=delivered")).Count == 1
        );
        const string LockHolder =
            "select state_change from pg_stat_activity join pg_locks using (pid) "
            + "where locktype = 'advisory' and classid = x'516F7241'::int and datname = current_database()";
        var silentSince = Assert.IsType<DateTime>(await server.SqlAsync(LockHolder));
        await Eventually.HoldsAsync("the lock's connection shows that it is alive", async () =>
            await server.SqlAsync(LockHolder) is DateTime heard && heard > silentSince
        );

        answer.SetResult();
        await server.AdvanceToAsync("2026-03-01T04:00:00Z");
        Assert.Equal((2, 2), (mail.Messages.Count, (await study.Items("alert-deliveries?state=delivered")).Count));

        // Two rounds, each of five steps of five minutes and one of ten, must fit into the handler's time.
        var handler = (
            (WolverineRuntime)server.Services.GetRequiredService<IWolverineRuntime>()
        ).Handlers.HandlerFor<DeliveriesDue>();
        Assert.InRange(((MessageHandler)handler).Chain.ExecutionTimeoutInSeconds ?? 0, 2 * 35 * 60, int.MaxValue);
    }

    [Fact]
    public async Task Rounds_of_mail_take_only_their_share_of_the_handlers()
    {
        using var lanes = new Lanes(new("", OnlyNode: true));
        var turns = await Task.WhenAll(
            Enumerable.Range(0, 33).Select(lane => lanes.EnterAsync($"{lane}", default, default))
        );

        Assert.Equal(32, turns.Count(turn => turn.TryJoinMailRounds()));
        await turns[0].DisposeAsync();
        Assert.True(turns[32].TryJoinMailRounds());
    }

    private sealed class Mailing(ScriptedMailServer mail) : TrialServer
    {
        protected override void Configure(WebApplicationBuilder builder) =>
            builder.Configuration.AddInMemoryCollection(mail.Settings);
    }
}
