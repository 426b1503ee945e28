using System.Globalization;
using System.Net.Http.Json;
using System.Text;
using static QorTrial.Benchmarks.RunningServer;

namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// A protocol of 7,000 items in 14 forms: its check as a whole process, and then its 500-item forms stored over
/// HTTP and shown on the entry page. Of every ten items, six have branching logic and one is calculated.
/// </summary>
internal sealed class FormScenario : Scenario
{
    private const string Root = "/studies/forms/participants";
    private const int Forms = 14;
    private const int Groups = 50;
    private const int WarmUps = 10;

    private static readonly string Today = $"{DateOnly.FromDateTime(DateTime.UtcNow):O}";

    public override string Name => "forms";

    public override async Task RunAsync(Bench bench)
    {
        var (protocol, file) = (Protocol(), Path.Combine(bench.Folder, "forms.yaml"));
        await File.WriteAllTextAsync(file, protocol);
        var check = await Timing.MedianAsync(() =>
            WholeProcess.RunAsync(WholeProcess.Product("protocol", "check", file))
        );
        bench.Report(
            $"protocol check, 7,000 items in {protocol.Length >> 10:N0} KB",
            Timing.Show(check),
            "under 2 s",
            check.TotalSeconds < 2
        );

        await using var server = await StartAsync(bench);
        using var manager = await server.CreateStudyAsync(protocol);
        List<(TimeSpan Empty, TimeSpan Stored, TimeSpan Filled)> first = [],
            last = [];
        for (var person = 0; person < WarmUps + bench.Scaled(41); person++)
        {
            await AnswerAsync(
                manager.PostAsJsonAsync(
                    $"/api{Root}",
                    new
                    {
                        id = $"P{person}",
                        site = "main",
                        screenedOn = Today,
                    }
                )
            );
            await AnswerAsync(
                manager.PostAsJsonAsync(
                    $"/api{Root}/P{person}/enrollment",
                    new { consentedOn = Today, enrolledOn = Today }
                )
            );
            first.Add(await EnterAsync(manager, person, 0));
            foreach (var form in Enumerable.Range(1, Forms - 2))
            {
                await StoreAsync(manager, person, form);
            }
            last.Add(await EnterAsync(manager, person, Forms - 1));
        }

        void Report(string measure, IEnumerable<TimeSpan> all, int target)
        {
            var times = all.Skip(WarmUps).ToList();
            var median = Timing.Median(times);
            bench.Report(
                measure,
                $"{Timing.Show(median)}, p95 {Timing.Show(Timing.Percentile(times, 95))}",
                $"under {target} ms",
                median.TotalMilliseconds < target
            );
        }

        foreach (var (which, runs) in new[] { ("A participant's first form", first), ("Their fourteenth", last) })
        {
            Report($"{which} stored", runs.Select(run => run.Stored), 50);
            Report($"{which} shown empty", runs.Select(run => run.Empty), 200);
            Report($"{which} shown filled", runs.Select(run => run.Filled), 200);
        }
    }

    private static async Task<(TimeSpan Empty, TimeSpan Stored, TimeSpan Filled)> EnterAsync(
        HttpClient manager,
        int person,
        int form
    ) =>
        (
            await Timing.OfAsync(() => ShowAsync(manager, person, form, "entry")),
            await StoreAsync(manager, person, form),
            await Timing.OfAsync(() => ShowAsync(manager, person, form, "correction"))
        );

    private static async Task<TimeSpan> StoreAsync(HttpClient manager, int person, int form)
    {
        using var body = JsonContent.Create(
            new
            {
                visit = "v0",
                instrument = $"f{form}",
                completedAt = Today,
                answers = Answers(person, form),
            }
        );
        await body.LoadIntoBufferAsync();
        return await Timing.OfAsync(() => AnswerAsync(manager.PostAsync($"/api{Root}/P{person}/submissions", body)));
    }

    private static async Task ShowAsync(HttpClient manager, int person, int form, string step)
    {
        var page = $"{Root}/P{person}/visits/v0/forms/f{form}/{step}";
        if (!(await manager.GetStringAsync(page)).Contains($"f{form}_{Groups - 1}_note", StringComparison.Ordinal))
        {
            throw new BenchException($"{page} does not show the form's last item.");
        }
    }

    /// <summary>Every item is answered. One weight is unlikely, so that a query is raised too.</summary>
    private static Dictionary<string, object> Answers(int person, int form) =>
        Enumerable
            .Range(0, Groups)
            .SelectMany(group =>
                new (string Item, object Value)[]
                {
                    ("done", true),
                    ("weight", group == person % Groups ? 250 : 60.5 + group),
                    ("height", 170),
                    ("grade", "2"),
                    ("signs", new[] { "a", "c" }),
                    ("since", "2024-03"),
                    ("at", "09:30"),
                    ("text", $"Synthetic text {group}"),
                    ("note", "A synthetic note\nof two lines"),
                }.Select(answer => ($"f{form}_{group}_{answer.Item}", answer.Value))
            )
            .ToDictionary();

    private static string Protocol()
    {
        const string Group = """
                  - { id: @done, section: "Examination #", label: "Was examination # done?", type: boolean, required: true }
                  - { id: @weight, label: Weight, type: number, unit: kg, min: 1, max: 400, expect: { min: 35, max: 200 }, showIf: "[@done] = 1", required: true }
                  - { id: @height, label: Height, type: integer, unit: cm, showIf: "[@done] = 1" }
                  - { id: @bmi, label: Body mass index, type: number, formula: "round([@weight] / ([@height] / 100) ^ 2, 1)" }
                  - { id: @grade, label: "Grade at [@weight] kg", type: choice, showIf: "[@done] = 1 and [@weight] > 0", options: [{ code: "0", label: None }, { code: "1", label: Mild }, { code: "2", label: Moderate }, { code: "3", label: Severe }] }
                  - { id: @signs, label: Signs, type: choices, showIf: "[@grade] = '2' or [@grade] = '3'", options: [{ code: a, label: Redness }, { code: b, label: Swelling }, { code: c, label: Heat }, { code: d, label: Pain }] }
                  - { id: @since, label: Since when, type: date, partial: true, max: today, showIf: "[@signs(a)] = 1", required: true }
                  - { id: @at, label: Time of the examination, type: time }
                  - { id: @text, label: Where, type: text, showIf: "[@signs(c)] = 1 and [@bmi] <> ''" }
                  - { id: @note, label: Remarks, type: note, help: Anything else that was seen }

            """;
        const string Check = """
                  - { id: c#, require: "[@bmi] < 100 and [@height] > 50", text: Check the weight and the height }

            """;
        var text = new StringBuilder(
            "id: forms\ntitle: Synthetic forms\nsynthetic: true\nsites: [{ id: main, timeZone: UTC }]\nforms:\n"
        );
        foreach (var form in Enumerable.Range(0, Forms))
        {
            string Each(string template) =>
                string.Concat(
                    Enumerable
                        .Range(0, Groups)
                        .Select(group =>
                            template
                                .Replace("@", $"f{form}_{group}_", StringComparison.Ordinal)
                                .Replace("#", $"{group}", StringComparison.Ordinal)
                        )
                );

            text.Append(
                CultureInfo.InvariantCulture,
                $"  f{form}:\n    title: Form {form}\n    items:\n{Each(Group)}    checks:\n{Each(Check)}"
            );
        }
        var forms = string.Join(", ", Enumerable.Range(0, Forms).Select(form => $"f{form}"));
        return $"{text}visits: [{{ id: v0, anchor: enrollment, day: 0, window: {{ late: 7 }}, forms: [{forms}] }}]\n";
    }
}
