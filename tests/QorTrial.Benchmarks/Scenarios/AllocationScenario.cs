using System.Net.Http.Json;
using static QorTrial.Benchmarks.RunningServer;

namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// Randomises 10,000 people by each method, one request at a time, in 40 strata. The time of the 100th or the 10,000th
/// is the median of the 51 that end there. A study before them warms the server, which would otherwise flatter the
/// last against the first.
/// </summary>
internal sealed class AllocationScenario : Scenario
{
    private const int Sites = 10;
    private const int Window = 51;

    private static readonly string Today = $"{DateOnly.FromDateTime(DateTime.UtcNow):O}";

    public override string Name => "allocation";

    public override async Task RunAsync(Bench bench)
    {
        var people = Math.Max(200, bench.Scaled(10_000));
        await using var server = await StartAsync(bench);
        foreach (var method in new[] { "blocks", "minimisation", "list", "external" })
        {
            bench.Progress(method);
            await TimesAsync(server, $"warm-{method}", method, people / 10);
            var times = await TimesAsync(server, method, method, people);
            var (early, late) = (Timing.Median(times[(100 - Window)..100]), Timing.Median(times[^Window..]));
            bench.Report(
                $"{method}: the 100th, and number {people:N0}",
                $"{Timing.Show(early)}, {Timing.Show(late)}: {late / early:F2} times",
                "at most 2 times",
                late <= 2 * early
            );
        }
    }

    private static async Task<List<TimeSpan>> TimesAsync(RunningServer server, string study, string method, int people)
    {
        using var manager = await server.CreateStudyAsync(Protocol(study, method));
        using var statistician = await server.GrantAsync(study, "statistician");
        var root = $"/api/studies/{study}";
        if (method != "external")
        {
            await AnswerAsync(
                method == "list"
                    ? statistician.PutAsync($"{root}/randomisation/list", new StringContent(ListOf(people)))
                    : statistician.PutAsync(
                        $"{root}/randomisation/design",
                        new StringContent(method == "blocks" ? """{"blockSizes":[4,6]}""" : """{"probability":0.8}""")
                    )
            );
        }

        // Each is screened and enrolled just before, as at a site, so the early ones meet a small study.
        List<TimeSpan> times = [];
        for (var person = 0; person < people; person++)
        {
            var (site, sex, age) = StratumOf(person);
            var own = $"{root}/participants/P{person}";
            await AnswerAsync(
                manager.PostAsJsonAsync(
                    $"{root}/participants",
                    new
                    {
                        id = $"P{person}",
                        site,
                        screenedOn = Today,
                        fields = new { sex, age },
                    }
                )
            );
            await AnswerAsync(
                manager.PostAsJsonAsync($"{own}/enrollment", new { consentedOn = Today, enrolledOn = Today })
            );
            var (sender, body) =
                method == "external"
                    ? (statistician, new { arm = ArmOf(person), date = Today })
                    : (manager, new object());
            times.Add(await Timing.OfAsync(() => AnswerAsync(sender.PostAsJsonAsync($"{own}/randomisation", body))));
        }

        return times;
    }

    private static (string Site, string Sex, int Age) StratumOf(int person) =>
        ($"s{person % Sites}", person / Sites % 2 == 0 ? "female" : "male", person / Sites / 2 % 2 == 0 ? 40 : 70);

    private static string ArmOf(int person) => person / (4 * Sites) % 2 == 0 ? "a" : "b";

    private static string ListOf(int people) =>
        "arm,site,sex,age\n"
        + string.Concat(
            from person in Enumerable.Range(0, people)
            let stratum = StratumOf(person)
            select $"{ArmOf(person)},{stratum.Site},{stratum.Sex},{(stratum.Age < 65 ? "<65" : ">=65")}\n"
        );

    private static string Protocol(string study, string method) =>
        $$"""
            id: {{study}}
            title: Synthetic allocation
            synthetic: true
            sites: [{{string.Join(
                ", ",
                Enumerable.Range(0, Sites).Select(site => $"{{ id: s{site}, timeZone: UTC }}")
            )}}]
            fields:
              sex: { type: choice, options: [female, male] }
              age: { type: integer }
            arms: [{ id: a }, { id: b }]
            randomisation: { method: {{method}}, strata: [site, sex, { field: age, cuts: [65] }], blinding: double }
            visits: [{ id: day7, anchor: randomisation, day: 7, instruments: [vas] }]
            """;
}
