using System.Text.Json.Nodes;
using QorTrial.Testing;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Imports;

[Collection<SharedServer>]
public sealed class CohortImportTests(TrialServer server)
{
    [Fact]
    public async Task The_wellbeing_cohort_is_refused_for_its_seven_forms_and_without_them_gives_the_expected_figures()
    {
        var (lines, expected) = (
            File.ReadAllLines(Repository.ReferenceData("wellbeing/cesd.csv")),
            JsonNode.Parse(File.ReadAllText(Repository.ReferenceData("wellbeing/expected.json")))
        );
        var study = await server.NewStudyAsync(Repository.Read("docs/examples/wellbeing.yaml"));
        await study.ImportPeople(File.ReadAllBytes(Repository.ReferenceData("wellbeing/participants.csv"))).Ok();
        var (rows, events) = (
            lines.Select((line, index) => (Number: index + 1, Cells: line.Split(','))).Skip(1).ToList(),
            await server.EventCountAsync()
        );
        var kept = rows.Where(row => row.Cells[0] != "W051").DistinctBy(row => (row.Cells[0], row.Cells[1])).ToList();

        var faults = await study.ImportForms(string.Join('\n', lines), "instrument=cesd").Faults();

        Assert.Equal(7, faults.Length);
        Assert.Equal(
            rows.Except(kept).Select(row => $"{row.Number} {(row.Cells[0] == "W051" ? "participant" : "visit")}"),
            faults
        );
        Assert.Equal(events, await server.EventCountAsync());

        var report = await study
            .ImportForms(string.Join('\n', [lines[0], .. kept.Select(row => lines[row.Number - 1])]), "instrument=cesd")
            .Ok();

        Assert.Equal("This column was ignored: 'expected_total'.", (string)Assert.Single(report["notices"].AsArray()));
        await Eventually.HoldsAsync("the views have caught up", async () =>
            (await study.Get("flow").Ok())["stale"] is null
        );
        var completion = await study.Get("completion").Ok();
        Same(expected["flow"], await study.Get("flow").Ok());
        Same(expected["total"], completion["total"]);
        Assert.All(expected["sites"].AsObject(), site =>
            Same(site.Value, completion["sites"].AsArray().Single(row => (string)row["site"] == site.Key))
        );
        Assert.All(expected["rows"].AsObject(), known =>
            Same(
                known.Value,
                completion["rows"]
                    .AsArray()
                    .Single(row => $"{row["site"]}/{row["visit"]}/{row["instrument"]}" == known.Key)
            )
        );
        Assert.Equal(
            expected["deviations"].AsObject().ToDictionary(kind => kind.Key, kind => (int)kind.Value),
            (await study.Items("deviations?limit=1000")).CountBy(deviation => (string)deviation["kind"]).ToDictionary()
        );
        Assert.Equal(
            kept.Select(row => $"{row.Cells[0]} {row.Cells[1]} {row.Cells[^1]}").Order(StringComparer.Ordinal),
            (await study.Items("scores?limit=1000"))
                .Select(item => $"{item["participant"]} {item["visit"]} {(decimal)item["scores"]["total"]:0.###}")
                .Order(StringComparer.Ordinal)
        );
    }

    private static void Same(JsonNode expected, JsonNode actual) =>
        Assert.All(expected.AsObject(), figure => Assert.Equal((double)figure.Value, (double)actual[figure.Key], 1e-9));
}
