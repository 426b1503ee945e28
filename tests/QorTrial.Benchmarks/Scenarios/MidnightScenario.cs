using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using static QorTrial.Benchmarks.RunningServer;

namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// Windows that all close at one instant, while submissions go on. The protocol's <c>until</c> puts their midnight a
/// little ahead, so that real timers fire by the real clock.
/// </summary>
internal sealed class MidnightScenario : Scenario
{
    private const int Submitters = 4;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    private readonly ConcurrentQueue<(string Study, string Participant, DateTime At)> alerts = new();

    public override string Name => "midnight";

    public override async Task RunAsync(Bench bench)
    {
        await using var receiver = await ReceiveAsync();
        await using var server = await StartAsync(bench, ("QORTRIAL_WEBHOOK_HOSTS", "127.0.0.1"));
        var (windows, others) = (bench.Scaled(10_000), Math.Max(Submitters, bench.Scaled(1000)));

        var later = In(TimeSpan.FromHours(12));
        using var busy = await StudyAsync(server, "busy", later, receiver);
        var pace = await Timing.OfAsync(() => EnrolAsync(busy, "busy", later, others)) / others;

        var closing = In(TimeSpan.FromSeconds(15));
        using var idle = await StudyAsync(server, "idle", closing, receiver);
        await EnrolAsync(idle, "idle", closing, 1);
        await WaitForAsync(closing);
        var alone = await AlertedAsync("idle", 1, closing) - closing;
        bench.Report(
            "One window, idle server: from closing to webhook",
            Timing.Show(alone),
            "10 s",
            alone <= TimeSpan.FromSeconds(10)
        );

        bench.Progress($"enrolling {windows:N0} participants");
        closing = In((pace * windows * 1.5) + TimeSpan.FromSeconds(10));
        using var many = await StudyAsync(server, "many", closing, receiver);
        await EnrolAsync(many, "many", closing, windows);
        await WaitForAsync(closing);

        var alerted = AlertedAsync("many", windows, closing);
        var times = (
            await Task.WhenAll(
                Enumerable.Range(0, Submitters).Select(first => SubmitAsync(busy, first, others, alerted))
            )
        )
            .SelectMany(some => some)
            .ToList();
        var last = await alerted;
        var raised = await DeviationsAsync(many);
        var told = alerts.Where(alert => alert.Study == "many").Select(alert => alert.Participant).ToList();
        bench.Report(
            $"{windows:N0} windows: deviations raised",
            $"{raised.Count:N0}",
            "one each",
            raised.Count == windows && raised.DistinctBy(one => one.Participant).Count() == windows
        );
        bench.Report(
            "Webhooks received",
            $"{told.Count:N0}",
            "one each",
            told.Count == windows && told.Distinct().Count() == windows
        );
        bench.Report("From closing to the last deviation", Timing.Show(raised.Max(one => one.At) - closing));
        bench.Report("From closing to the last webhook", Timing.Show(last - closing));
        bench.Report(
            $"Submissions meanwhile, {Submitters} clients",
            $"{times.Count:N0}, median {Timing.Show(Timing.Median(times))}, p99 {Timing.Show(Timing.Percentile(times, 99))}"
        );
    }

    /// <summary>To the second, as a protocol can state it.</summary>
    private static DateTime In(TimeSpan time) =>
        new((DateTime.UtcNow + time).Ticks / TimeSpan.TicksPerSecond * TimeSpan.TicksPerSecond, DateTimeKind.Utc);

    private static Task WaitForAsync(DateTime closing) =>
        Task.Delay(
            closing - DateTime.UtcNow is { Ticks: > 0 } wait
                ? wait
                : throw new BenchException("The windows closed during enrollment. Run it on a quieter machine.")
        );

    private static async Task<HttpClient> StudyAsync(
        RunningServer server,
        string study,
        DateTime closing,
        WebApplication receiver
    )
    {
        var manager = await server.CreateStudyAsync(
            $$"""
            id: {{study}}
            title: Windows that close together
            synthetic: true
            sites: [{ id: main, timeZone: UTC }]
            visits: [{ id: day1, anchor: enrollment, day: 1, window: { early: 1 }, until: "{{closing:HH:mm:ss}}", instruments: [vas] }]
            """
        );
        await AnswerAsync(
            manager.PostAsJsonAsync(
                $"/api/studies/{study}/alert-rules",
                new { channel = "webhook", target = receiver.Urls.First() }
            )
        );
        return manager;
    }

    private static Task EnrolAsync(HttpClient manager, string study, DateTime closing, int count) =>
        Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (number, cancellation) =>
        {
            var (path, day) = ($"/api/studies/{study}/participants", DateOnly.FromDateTime(closing).AddDays(-1));
            await AnswerAsync(
                manager.PostAsJsonAsync(
                    path,
                    new
                    {
                        id = $"P{number}",
                        site = "main",
                        screenedOn = day,
                        fields = new { },
                    },
                    cancellation
                )
            );
            await AnswerAsync(
                manager.PostAsJsonAsync(
                    $"{path}/P{number}/enrollment",
                    new { consentedOn = day, enrolledOn = day },
                    cancellation
                )
            );
        });

    /// <summary>Goes round its share of the participants, and repeats their form from the second time on.</summary>
    private static async Task<List<TimeSpan>> SubmitAsync(HttpClient manager, int first, int participants, Task until)
    {
        List<TimeSpan> times = [];
        var share = participants / Submitters;
        do
        {
            var form = new
            {
                visit = "day1",
                instrument = "vas",
                completedAt = In(default),
                answers = new { q1 = 20 },
                repeatReason = times.Count < share ? null : "Again",
            };
            var path = $"/api/studies/busy/participants/P{first + (times.Count % share * Submitters)}/submissions";
            times.Add(await Timing.OfAsync(() => AnswerAsync(manager.PostAsJsonAsync(path, form))));
        } while (!until.IsCompleted);
        return times;
    }

    private static async Task<List<(string? Participant, DateTime At)>> DeviationsAsync(HttpClient manager)
    {
        List<(string?, DateTime)> found = [];
        for (var cursor = ""; cursor is not null; )
        {
            var page = await AnswerAsync(manager.GetAsync($"/api/studies/many/deviations?limit=1000&cursor={cursor}"));
            if (!page.TryGetProperty("stale", out _))
            {
                found.AddRange(
                    page.GetProperty("items")
                        .EnumerateArray()
                        .Select(item =>
                            (item.GetProperty("participant").GetString(), item.GetProperty("raisedAt").GetDateTime())
                        )
                );
                cursor = page.GetProperty("next").GetString();
            }
        }

        return found;
    }

    private async Task<WebApplication> ReceiveAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var receiver = builder.Build();
        receiver.Run(async context =>
        {
            var data = (await JsonSerializer.DeserializeAsync<JsonElement>(context.Request.Body)).GetProperty("data");
            alerts.Enqueue(
                (data.GetProperty("study").ToString(), data.GetProperty("participant").ToString(), DateTime.UtcNow)
            );
        });
        await receiver.StartAsync();
        return receiver;
    }

    /// <summary>When the last of that many webhooks arrived.</summary>
    private async Task<DateTime> AlertedAsync(string study, int count, DateTime closing)
    {
        while (alerts.Count(alert => alert.Study == study) is var arrived && arrived < count)
        {
            await Task.Delay(
                DateTime.UtcNow < closing + Patience
                    ? 200
                    : throw new BenchException($"Only {arrived:N0} of {count:N0} webhooks arrived.")
            );
        }

        return alerts.Where(alert => alert.Study == study).Max(alert => alert.At);
    }
}
