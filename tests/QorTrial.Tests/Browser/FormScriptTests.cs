using System.Text.Json;
using QorTrial.Domain.Protocols;
using QorTrial.Testing;
using QorTrial.Tests.Imports;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;
using QorTrial.Web.Pages.Items;

namespace QorTrial.Tests.Browser;

/// <summary>The entry page's script shows what the server would show for the same answers.</summary>
[Collection<SharedBrowser>]
public sealed class FormScriptTests(BrowserSite site)
{
    /// <summary>
    /// Changes answers at random, and after each round has the server draw the page for them. It gives, as JSON, what
    /// the script and the server each showed.
    /// </summary>
    private const string Compare = """
        async rounds => {
          let seed = 20260301;
          const random = below => (seed = (seed * 48271) % 2147483647) % below;
          const any = list => list[random(list.length)];
          const numbers = ["0", "1", "2", "37,50", "-1.5", "-0", "41.01", "46", "007", "100", "1.250", "1,200", "x"];
          const dates = ["1/3/2026", "2/3/2026", "2025-11-30", "14 Jun 2020", "6/2020", "2019", "3/4/25", "31/2/2024"];
          const typed = { integer: numbers, number: numbers, date: dates, time: ["459", "5:00", "9:30 pm", "25:00"],
            datetime: dates.map(date => `${date} 930`), text: ["a@example.org", " 01 ", "<b>"], note: ["a\nb"] };
          const form = document.querySelector("[data-rules]");
          const types = new Map(JSON.parse(form.dataset.rules).items.map(item => [item.name, item.type]));
          const shown = page => [
            ...[...page.querySelectorAll("[data-item]")].map(row => [row.dataset.item, row.matches(".off") ? "off" : "on",
              ...[...row.querySelectorAll("[data-quotes], output, .says > p")].map(part => `${part.className}: ${part.firstChild?.data}`)].join(" | ")),
            ...[...page.querySelectorAll(".check:not([hidden])")].map(check => check.textContent)];
          const [script, server] = [[], []];
          form.querySelector(".pinned .primary").focus();
          for (let round = 0; round < rounds; round++) {
            if ("completedAt" in form.elements) form.elements.completedAt.value = any(["1/3/2026", "1/12/2025"]);
            for (const row of form.querySelectorAll("[data-item]:has(.reason)")) {
              const [inputs, choice] = [[...row.querySelectorAll(`[name="${row.dataset.item}"]`)], random(8)];
              let input = any(inputs);
              if (choice > 5) continue;
              if (choice < 2) {
                for (const other of inputs) other.matches("[type=radio], [type=checkbox]") ? (other.checked = false) : (other.value = "");
                input.dispatchEvent(new Event("input", { bubbles: true }));
                (input = row.querySelector(".reason")).value = any(["", "", "unknown"]);
              } else if (input.matches("[type=radio], [type=checkbox]")) input.checked = true;
              else input.value = input.matches("select") ? any(input.options).value : any(typed[types.get(input.name)]);
              input.dispatchEvent(new Event("input", { bubbles: true }));
            }
            const body = new URLSearchParams([...new FormData(form), ["step", "edit"]]);
            const page = await (await fetch(location.href, { method: "POST", body })).text();
            server.push(...shown(new DOMParser().parseFromString(page, "text/html")));
            script.push(...shown(document));
          }
          return JSON.stringify([script, server]);
        }
        """;

    [Fact]
    public async Task The_script_reads_what_is_typed_as_the_server_does()
    {
        var random = new Random(7);
        string[] parts =
        [
            "0",
            "1",
            "2",
            "03",
            "12",
            "29",
            "31",
            "200",
            "2024",
            "1899",
            "/",
            "/",
            ".",
            ",",
            "-",
            " ",
            ":",
            "T",
            "feb",
            "pm",
        ];
        var cases = (
            from typed in TypedValueTests
                .Cases.Select(known => known.Typed)
                .Concat(Enumerable.Range(0, 1500).Select(_ => string.Concat(random.GetItems(parts, random.Next(1, 7)))))
            from type in "integer number date partial time datetime".Split(' ')
            from order in Enum.GetValues<DateOrder>()
            select (Type: type, Order: order, Typed: typed)
        ).ToList();
        await using var tab = await site.OpenAsync(null);
        await tab.GoAsync("/sign-in");

        var read = await tab.Page.EvaluateAsync<string>(
            """
            cases => JSON.stringify(JSON.parse(cases).map(([type, order, typed]) => {
              const item = { type: type.replace("partial", "date"), partial: type === "partial" };
              const value = QorTyped.read(item, [typed], order);
              return `${type} ${typed}: ${value === null ? "refused" : value ?? ""} ${QorTyped.understood(item, typed, value) ?? ""}`;
            }))
            """,
            JsonSerializer.Serialize(
                cases.Select(known => new[] { known.Type, $"{known.Order}".ToLowerInvariant(), known.Typed })
            )
        );

        Assert.Equal(
            cases.Select(known =>
            {
                var item = TypedValueTests.ItemOf(known.Type);
                var value = TypedValues.Read(item, [known.Typed], known.Order, out var fault);
                return $"{known.Type} {known.Typed}: {(fault is null ? value?.Text ?? $"{value}" : "refused")} {TypedValues.Understood(item, known.Typed, value)}";
            }),
            JsonSerializer.Deserialize<string[]>(read)
        );
    }

    [Fact]
    public async Task They_agree_on_every_kind_of_item()
    {
        var study = await site.NewFormStudyAsync();
        await study
            .PostForm(
                $"{FormStudy.Vitals}/entry",
                "completedAt=1/3/2026&step=save&answers.weight=70.50&answers.height=170"
            )
            .Shows(303);

        var shown = await AssertAgreeAsync(study, $"{FormStudy.Every}/entry", 40);

        Assert.All(
            [
                "| off",
                "fault: Expected",
                "possible value",
                "is required",
                "does not apply",
                "expected range",
                "Symptoms should begin",
            ],
            kind => Assert.Contains(shown, row => row.Contains(kind, StringComparison.Ordinal))
        );
        await AssertAgreeAsync(study, "participants/P1/visits/week4/forms/vitals/entry", 10);
    }

    [Fact]
    public async Task They_agree_on_a_correction_with_values_that_are_read_only_hidden_or_erased()
    {
        var study = await site.NewFormStudyAsync();
        var answers = new
        {
            email = "a@example.org",
            source = "Chart",
            secret = 5,
            fever = 38.50m,
        };
        await study
            .Post(
                "participants/P1/submissions",
                new
                {
                    visit = "baseline",
                    instrument = "every",
                    completedAt = "2026-03-01",
                    answers,
                }
            )
            .Ok();
        await study.PostForm("participants/P1/erasure", "reason=Asked").Shows(303);

        await AssertAgreeAsync(study, $"{FormStudy.Every}/correction", 15);
    }

    [Fact]
    public async Task They_agree_on_the_longest_form_of_a_real_project()
    {
        using var draft = new DraftFolder();
        await draft.RunAsync(
            0,
            Repository.ReferenceData("dictionaries/isaric_ccpuk/dictionary.csv"),
            "--forms",
            "--time-zone",
            "Europe/London"
        );
        var longest = draft.Protocols().Single().Instruments.Values.MaxBy(form => form.Items.Count);
        var study = await site.NewFormStudyAsync(
            draft.Text("protocol.yaml").Replace("id: \"main\"", "id: leeds", StringComparison.Ordinal)
        );

        var shown = await AssertAgreeAsync(study, $"participants/P1/visits/baseline/forms/{longest.Id}/entry", 6);

        Assert.Contains(shown, row => row.Contains("does not apply", StringComparison.Ordinal));
    }

    private async Task<string[]> AssertAgreeAsync(StudyApi study, string page, int rounds)
    {
        await using var tab = await site.OpenAsync(study);
        await tab.GoAsync($"/studies/{study.Study}/{page}");
        var shown = JsonSerializer.Deserialize<string[][]>(await tab.Page.EvaluateAsync<string>(Compare, rounds));
        var (script, server) = (shown[0], shown[1]);

        var differences = script.Zip(server).Where(pair => pair.First != pair.Second).Distinct().Take(5).ToList();
        Assert.True(
            differences.Count == 0,
            string.Concat(differences.Select(pair => $"Script: {pair.First}\nServer: {pair.Second}\n"))
        );
        Assert.Equal(server.Length, script.Length);
        return server;
    }
}
