using QorTrial.Tests.Support;
using static QorTrial.Tests.Alerts.AlertServer;

namespace QorTrial.Tests.Alerts;

/// <summary>The answers by which a webhook's receiver asks for less.</summary>
[Collection<SharedAlertServer>]
public sealed class ReceiverAnswerTests(AlertServer server)
{
    private const string Missed = "2026-02-24";

    [Fact]
    public async Task After_410_alerts_wait_until_a_manager_enables_the_rule_and_none_is_lost()
    {
        var study = await server.NewStudyAsync(Protocol);
        var (gone, other) = (await server.HookAsync(study), await server.HookAsync(study));
        gone.Answers(410);

        await Enrol(study, "P1", Missed);
        await server.TimersSettledAsync();
        await Enrol(study, "P2", Missed);
        await server.AdvanceAsync(3600);

        Assert.Equal((1, 2), (gone.Calls.Count, other.Calls.Count));
        var disabled = Assert.Single(await study.Items("alert-rules"), rule => rule["disabledAt"] is not null);
        Assert.Equal((gone.Rule, TrialServer.Today), ((string)disabled["id"], (string)disabled["disabledAt"]));
        Assert.Contains("410", (string)disabled["warning"], StringComparison.Ordinal);

        // A test goes, and lets nothing else through.
        gone.Answers(204);
        await study.Post($"alert-rules/{gone.Rule}/test", null).Ok();
        await server.TimersSettledAsync();
        Assert.Equal(["deviation.raised P1 missed", "alert.test"], gone.Told);

        var enabled = await study.Post($"alert-rules/{gone.Rule}/enable", null, ("Idempotency-Key", "once")).Ok();
        await server.TimersSettledAsync();
        await study.Post($"alert-rules/{gone.Rule}/enable", null).Ok();
        await server.TimersSettledAsync();

        Assert.Null(enabled["disabledAt"]);
        Assert.Equal(["deviation.raised P1 missed", "deviation.raised P2 missed"], gone.Told.Skip(2).Order());
        Assert.Equal(2, gone.Calls.Count(call => call.Id == gone.Calls.First().Id));
        Assert.All(await study.Items("alert-rules"), rule => Assert.Null(rule["warning"]));
        await study
            .Post($"alert-rules/{other.Rule}/enable", null, ("Idempotency-Key", "once"))
            .Refused(422, "Idempotency-Key");
        await (await server.NewStudyAsync(Protocol)).Post($"alert-rules/{gone.Rule}/enable", null).Refused(404, "rule");
    }

    [Fact]
    public async Task A_410_does_not_bring_back_a_rule_that_was_removed_meanwhile()
    {
        var study = await server.NewStudyAsync(Protocol);
        var (hook, answer) = (await server.HookAsync(study), new TaskCompletionSource<int>());
        hook.Answer = () => answer.Task;
        await Enrol(study, "P1", Missed);
        await Eventually.HoldsAsync("the receiver is called", () => Task.FromResult(!hook.Calls.IsEmpty));

        await study.Send(HttpMethod.Delete, $"alert-rules/{hook.Rule}", null).Ok();
        answer.SetResult(410);
        await server.TimersSettledAsync();

        Assert.Empty(await study.Items("alert-rules"));
    }

    [Theory]
    [InlineData(503, "7200", 7200)]
    [InlineData(429, "Sun, 01 Mar 2026 05:00:00 GMT", 7200)]
    [InlineData(500, "31536000", 86_400)]
    public async Task Retry_After_holds_back_the_retry_and_every_other_alert_to_that_receiver(
        int status,
        string header,
        int seconds
    )
    {
        var study = await server.NewStudyAsync(Protocol);
        var hook = await server.HookAsync(study, ["missed"]);
        hook.Answers(status);
        hook.RetryAfter = header;
        await Enrol(study, "P1", Missed);
        await server.TimersSettledAsync();

        hook.Answers(204);
        await Enrol(study, "P2", Missed);
        await server.AdvanceAsync(seconds - 600);
        Assert.Single(hook.Calls);
        Assert.Equal(
            [seconds, seconds],
            (await study.Items("alert-deliveries")).Select(item => SecondsUntil((string)item["dueAt"]))
        );

        await server.AdvanceAsync(600);
        Assert.Equal((3, 2), (hook.Calls.Count, (await study.Items("alert-deliveries?state=delivered")).Count));
    }

    [Theory]
    [InlineData(503, "soon", false)]
    [InlineData(503, "-5", false)]
    [InlineData(503, "Sun, 01 Mar 2020 05:00:00 GMT", false)]
    [InlineData(429, "", true)]
    [InlineData(502, "", true)]
    [InlineData(504, "", true)]
    public async Task Without_a_usable_time_the_schedule_holds_and_a_receiver_under_load_gets_a_pause(
        int status,
        string header,
        bool paused
    )
    {
        var study = await server.NewStudyAsync(Protocol);
        var (hook, retry) = (await server.HookAsync(study), new TaskCompletionSource<int>());

        // The retry's timer runs by the real time, so its answer is withheld.
        hook.Answer = () => hook.Calls.Count == 1 ? Task.FromResult(status) : retry.Task;
        hook.RetryAfter = header;
        await Enrol(study, "P1", Missed);
        await Eventually.HoldsAsync("it has been tried", async () =>
            (await study.Items("alert-deliveries"))[0]["attempts"].AsArray().Count > 0
        );

        var due = SecondsUntil((string)Assert.Single(await study.Items("alert-deliveries"))["dueAt"]);
        var pause = await server.SqlAsync(
            "select data ->> 'pausedUntil' from mt_doc_alert_rule where id = $1",
            hook.Rule
        );
        retry.SetResult(204);
        await server.AdvanceAsync(600);

        Assert.InRange(due, 3, 3.6);
        Assert.Equal(paused ? due : null, pause is string until ? SecondsUntil(until) : (double?)null);
        Assert.Single(await study.Items("alert-deliveries?state=delivered"));
    }

    private static double SecondsUntil(string instant) =>
        (TrialServer.Instant(instant) - TrialServer.Instant(TrialServer.Today)).TotalSeconds;
}
