using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application;
using QorTrial.Application.Alerts;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Alerts.Webhooks;
using QorTrial.Application.Participants;
using QorTrial.Tests.Support;
using StandardWebhooks;
using Wolverine.Runtime;
using static QorTrial.Tests.Alerts.AlertServer;

namespace QorTrial.Tests.Alerts;

[Collection<SharedAlertServer>]
public sealed class WebhookTests(AlertServer server)
{
    private const string Closing = "2026-03-05T00:00:00+09:00";

    [Fact]
    public async Task A_window_that_closes_while_the_server_is_down_is_alerted_after_the_restart_despite_a_500()
    {
        var study = await server.NewStudyAsync(Protocol);
        var hook = await server.HookAsync(study);
        hook.Answer = () => Task.FromResult(hook.Calls.Count == 1 ? 500 : 200);
        await Enrol(study, "P1");

        await server.StopAsync();
        await server.AdvanceToAsync(Closing);
        await server.StartAsync();
        await server.TimersSettledAsync();
        await server.AdvanceAsync(9);

        Assert.Equal(["deviation.raised P1 missed", "deviation.raised P1 missed"], hook.Told);
        Assert.Single(hook.Calls.DistinctBy(call => (call.Id, call.Body)));
        Assert.All(hook.Calls, call =>
            Assert.Equal(
                new StandardWebhook(hook.Secret).Sign(
                    call.Id,
                    DateTimeOffset.FromUnixTimeSeconds(
                        long.Parse(call.Headers["webhook-timestamp"], CultureInfo.InvariantCulture)
                    ),
                    call.Body
                ),
                call.Headers["webhook-signature"]
            )
        );
        Assert.Equal(
            (string)Assert.Single(await study.Items("deviations"))["id"],
            (string)hook.Calls.First().Json["data"]["id"]
        );
        var logged = Assert.Single(await study.Items("alert-deliveries?state=delivered"));
        Assert.Equal(
            ["The receiver answered 500.", null],
            logged["attempts"].AsArray().Select(attempt => (string)attempt["failure"])
        );
    }

    [Fact]
    public async Task Each_rule_gets_its_own_kinds_and_site_also_of_one_case_from_months_ago()
    {
        var study = await server.NewStudyAsync(Protocol);
        var (all, late, rome) = (
            await server.HookAsync(study),
            await server.HookAsync(study, ["late"]),
            await server.HookAsync(study, site: "rome")
        );
        var major = await server.HookAsync(study, minSeverity: "major");

        await Enrol(study, "P1", "2025-06-01");
        await study.Submit("P1", "day2", "2025-06-20", "vas", 70).Ok();
        await server.AdvanceAsync(3);
        await study
            .Post("participants/P1/deviations", new { description = "Filled in by Ms Example", severity = "minor" })
            .Ok();
        await server.TimersSettledAsync();

        Assert.Equal(
            [
                "deviation.raised P1 missed",
                "deviation.retracted P1 missed",
                "deviation.raised P1 late",
                "score.flagged P1",
                "deviation.raised P1 manual",
            ],
            all.Told
        );
        Assert.Equal(all.Told[..^1], major.Told);
        Assert.Equal(["deviation.raised P1 late"], late.Told);
        Assert.Empty(rome.Told);
        Assert.DoesNotContain("Example", all.Calls.Last().Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Back_entered_history_gives_one_summary_and_as_many_timers_alert_one_by_one()
    {
        const int Many = 35;
        var study = await server.NewStudyAsync(Protocol);
        await Parallel.ForAsync(0, Many, async (number, _) => await Enrol(study, $"old{number}"));
        var hook = await server.HookAsync(study, ["missed"]);
        Task Move(string date) =>
            Parallel.ForAsync(0, Many, async (number, _) =>
                await study
                    .Put($"participants/old{number}/milestones/surgery", new { date, reason = "From the notes" })
                    .Ok()
            );

        // The server's clock stands still, but the three seconds of settling pass in real time.
        await using (
            await server
                .Host.Services.GetRequiredService<Lanes>()
                .EnterAsync(Delivery.LaneOf(study.Study, hook.Rule), default, default)
        )
        {
            await Move("2025-06-01");
        }

        await server.AdvanceAsync(3);
        await server.AdvanceAsync(20);
        Assert.Equal(["alerts.summary"], hook.Told);
        Assert.Equal(Many, (int)hook.Calls.Single().Json["data"]["total"]);
        Assert.Equal(
            Enumerable.Repeat(hook.Calls.Single().Id, Many),
            (await study.Items("alert-deliveries?state=summarized&limit=10")).Select(item => (string)item["toldIn"])
        );

        await Enrol(study, "single", "2025-06-01");
        await server.AdvanceAsync(3);
        Assert.Equal("deviation.raised single missed", hook.Told[^1]);

        await Move("2026-03-01");
        var timed = await server.HookAsync(study, ["missed"]);
        await server.AdvanceToAsync("2026-04-01T00:00:00Z");
        Assert.Equal(
            Enumerable.Range(0, Many).Select(number => $"deviation.raised old{number} missed").Order(),
            timed.Told.Order()
        );
    }

    [Fact]
    public async Task A_receiver_that_hangs_delays_no_other_and_no_write()
    {
        var study = await server.NewStudyAsync(Protocol);
        var (dead, live, released) = (
            await server.HookAsync(study),
            await server.HookAsync(study),
            new TaskCompletionSource<int>()
        );
        dead.Answer = () => released.Task;

        await Parallel.ForAsync(0, 12, async (number, _) => await Enrol(study, $"P{number}", "2026-02-24"));
        await Eventually.HoldsAsync("the live receiver has them all", () => Task.FromResult(live.Calls.Count == 12));

        Assert.InRange(dead.Calls.Count, 0, 11);
        released.SetResult(200);
        await server.TimersSettledAsync();
        Assert.Equal(
            12,
            (await study.Items($"alert-deliveries?rule={dead.Rule}")).Count(item =>
                item["attempts"].AsArray().Count > 0
            )
        );
    }

    [Fact]
    public async Task A_failed_delivery_is_counted_and_sent_again_under_its_id_and_a_removed_rule_sends_no_more()
    {
        var study = await server.NewStudyAsync(Protocol);
        var (gone, removed, counted) = (
            await server.HookAsync(study),
            await server.HookAsync(study),
            new ConcurrentQueue<string>()
        );
        var meters = server.Host.Services.GetRequiredService<IMeterFactory>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "QorTrial" && instrument.Meter.Scope == meters)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>(
            (instrument, _, tags, _) => counted.Enqueue($"{tags[0].Value} {instrument.Name}")
        );
        listener.Start();
        gone.Answers(410);
        removed.Answers(503);

        await Enrol(study, "P1", "2026-02-24");
        await server.TimersSettledAsync();
        await study.Send(HttpMethod.Delete, $"alert-rules/{removed.Rule}", null).Ok();
        gone.Answers(200);
        await study
            .Post(
                $"alert-deliveries/{Assert.Single(await study.Items("alert-deliveries?state=failed"))["id"]}/resend",
                null
            )
            .Ok();
        await server.TimersSettledAsync();

        Assert.Equal([gone.Calls.First().Id, gone.Calls.First().Id], gone.Calls.Select(call => call.Id));
        Assert.Equal(
            ["cancelled", "delivered"],
            (await study.Items("alert-deliveries")).Select(item => (string)item["state"]).Order()
        );
        Assert.Single(counted, $"{study.Study} qortrial.deviations.raised");
        Assert.Contains($"{study.Study} qortrial.deliveries.failed", counted);
        Assert.Null(Assert.Single(await study.Items("alert-rules"))["secret"]);
        await study
            .Post($"alert-deliveries/{removed.Calls.First().Id}/resend", null)
            .Refused(409, "delivery", "rule-removed");
        await (await server.NewStudyAsync(Protocol))
            .Get($"alert-deliveries/{gone.Calls.First().Id}")
            .Refused(404, "delivery");
        Assert.Equal(
            0L,
            await server.SqlAsync(
                "select count(*) from mt_events where data::text like '%whsec_%' or data::text like '%127.0.0.1%'"
            )
        );
        Assert.True((bool)(await study.Get("audit/verification").Ok())["valid"]);
    }

    [Fact]
    public async Task A_test_send_follows_no_redirect_and_carries_the_trace_of_its_request()
    {
        const string Trace = "0af7651916cd43dd8448eb211c80319c";
        var study = await server.NewStudyAsync(Protocol);
        var hook = await server.HookAsync(study);
        hook.Answers(307);
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is "QorTrial" or "Microsoft.AspNetCore",
            Sample = (ref _) => ActivitySamplingResult.PropagationData,
        };
        ActivitySource.AddActivityListener(listener);

        var sent = await study
            .Post($"alert-rules/{hook.Rule}/test", null, ("traceparent", $"00-{Trace}-b7ad6b7169203331-01"))
            .Ok();
        await server.TimersSettledAsync();

        Assert.Equal(["alert.test"], hook.Told);
        Assert.Contains(Trace, hook.Calls.Single().Headers["traceparent"], StringComparison.Ordinal);
        Assert.Equal(
            "The receiver answered 307. Redirects are not followed.",
            (string)(await study.Get($"alert-deliveries/{sent["id"]}").Ok())["attempts"][0]["failure"]
        );
    }

    [Fact]
    public async Task A_loopback_host_that_is_not_listed_is_refused_when_connecting()
    {
        var hook = server.NewHook();
        using var sender = new WebhookSender(new(new ConfigurationBuilder().Build()), server.Clock);

        foreach (var url in new[] { hook.Url, hook.Url.Replace("127.0.0.1", "localhost", StringComparison.Ordinal) })
        {
            Assert.Equal(
                new SendFailure(WebhookTargets.NotPublic),
                await sender.SendAsync(url, WebhookSender.NewSecret(), "msg_1", "{}", null)
            );
        }

        Assert.Empty(hook.Calls);
    }

    [Fact]
    public async Task A_major_deviation_escalates_once_unless_it_is_acknowledged()
    {
        var study = await server.NewStudyAsync(Protocol);
        var hook = await server.HookAsync(study, ["escalation"]);
        await Enrol(study, "seen", "2026-02-24");
        await study
            .Post($"deviations/{Assert.Single(await study.Items("deviations"))["id"]}/acknowledgement", new { })
            .Ok();
        await Enrol(study, "left", "2026-02-24");

        await server.AdvanceAsync(71 * 3600);
        Assert.Empty(hook.Told);
        await server.AdvanceAsync(3600);
        Assert.Equal(["deviation.escalated left missed"], hook.Told);
    }

    [Fact]
    public async Task Repeated_timers_tell_once_and_a_lane_that_another_node_holds_is_left_to_wait()
    {
        var study = await server.NewStudyAsync(Protocol);
        var hook = await server.HookAsync(study, ["missed", "reminder"]);
        await Enrol(study, "P1");
        var key = (string)
            await server.SqlAsync(
                "select data ->> 'key' from mt_doc_participant_key where id = $1",
                $"{study.Study}/P1"
            );
        async Task RepeatAsync(object timer)
        {
            await Parallel.ForAsync(0, 3, (_, _) =>
                new MessageBus(server.Host.Services.GetRequiredService<IWolverineRuntime>()).PublishAsync(timer)
            );
            await server.TimersSettledAsync();
        }

        using var otherNode = new Lanes(new(server.ConnectionString, OnlyNode: false));
        await using (var held = await otherNode.EnterAsync(Delivery.LaneOf(study.Study, hook.Rule), default, default))
        {
            Assert.True(await held.TryExcludeOtherNodesAsync());
            await server.AdvanceToAsync("2026-03-04T00:00:00+09:00");
            await RepeatAsync(new NoticeDue(study.Study, key, server.Clock.GetUtcNow()));
            Assert.Empty(hook.Told);
        }

        await server.AdvanceAsync(2);
        await Eventually.HoldsAsync("the lane is free", () => Task.FromResult(!hook.Calls.IsEmpty));
        await server.AdvanceToAsync(Closing);
        await RepeatAsync(new ParticipantDue(study.Study, key, server.Clock.GetUtcNow()));
        Assert.Equal(["window.closing P1", "deviation.raised P1 missed"], hook.Told);
    }

    [Fact]
    public async Task A_faulty_rule_is_refused_by_field()
    {
        var study = await server.NewStudyAsync(Protocol);
        Task<Reply> Email(
            string target = "a@example.org",
            string site = null,
            string[] kinds = null,
            string digestAt = null
        ) =>
            study.Post(
                "alert-rules",
                new
                {
                    channel = "email",
                    target,
                    site,
                    kinds,
                    digestAt,
                }
            );

        Assert.Contains(
            "QORTRIAL_WEBHOOK_HOSTS",
            await study
                .Post("alert-rules", new { channel = "webhook", target = "http://localhost/hook" })
                .Refused(422, "target"),
            StringComparison.Ordinal
        );
        await study
            .Post(
                "alert-rules",
                new
                {
                    channel = "webhook",
                    target = server.NewHook().Url,
                    digestAt = "08:00",
                }
            )
            .Refused(422, "digestAt");
        await Email("a@example.org\r\nBcc: b@example.org").Refused(422, "target");
        await Email("a@example.org, b@example.org").Refused(422, "target");
        await Email(site: "oslo").Refused(422, "site");
        await Email(kinds: []).Refused(422, "kinds");
        await Email(digestAt: "25:00").Refused(422, "digestAt");
        Assert.Empty(await study.Items("alert-rules"));
    }
}
