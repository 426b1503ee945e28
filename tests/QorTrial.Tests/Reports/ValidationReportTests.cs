using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Reports;

[Collection<SharedServer>]
public sealed class ValidationReportTests(TrialServer server)
{
    [Fact]
    public async Task A_small_study_gives_the_figures_worked_out_for_it()
    {
        var study = await SmallStudyAsync();

        var report = await study.Get("reports/validation?test=before").Ok();

        AssertFigure(report["feasibility"]["recruitmentRate"], 0.8, 5);
        AssertFigure(report["feasibility"]["completionRate"], 0.75, 4);
        AssertFigure(report["feasibility"]["visits"][0]["secondsToComplete"]["median"], 75, 4);
        AssertFigure(report["feasibility"]["visits"][1]["completionRate"], 0.75, 4);
        AssertFigure(report["demographics"]["overall"]["fields"][0]["summary"]["mean"], 30, 3);
        AssertFigure(report["demographics"]["sites"][0]["fields"][1]["categories"][0]["share"], 2.0 / 3, 3);
        AssertFigure(report["scores"][0]["scales"][0]["floor"], 1.0 / 3, 3);
        AssertFigure(report["scores"][0]["scales"][0]["ceiling"], 0, 3);
        AssertFigure(report["testRetest"]["scales"][0]["statistics"]["bias"], 7.0 / 3, 3);
        AssertFigure(report["convergent"][0]["scales"][0]["spearman"]["rho"], -1, 3);
        AssertFigure(report["convergent"][1]["scales"][0]["spearman"]["rho"], 1, 3);

        report = await study.Get("reports/validation").Ok();
        AssertFigure(report["responsiveness"]["scales"][0]["statistics"]["srm"], Math.Sqrt(7.0 / 3), 3);
        AssertFigure(report["analysis"]["allItems"]["alpha"], 2 * (1 - (16.0 / 28)), 3);
        AssertFigure(report["knownGroups"][0]["groups"][0]["scores"]["mean"], 5, 2);
        AssertFigure(report["knownGroups"][0]["mannWhitney"]["statistic"], 0, 3);
        Assert.Contains("a test and a retest", (string)report["testRetest"]["reason"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Population_site_and_moment_each_narrow_the_data()
    {
        var study = await SmallStudyAsync();
        var before = (long)(await study.Items("participants/P4/history"))[^1]["sequence"];
        await study
            .Post(
                "participants/P4/corrections",
                new
                {
                    visit = "before",
                    instrument = "duo",
                    reason = "Misread",
                    answers = new { q1 = 1 },
                }
            )
            .Ok();
        async Task<JsonNode> BaselineMean(string query) =>
            (await study.Get($"reports/validation?{query}").Ok())["scores"][0]["scales"][0]["scores"]["mean"];

        AssertFigure(await BaselineMean(""), 13.0 / 3, 3);
        AssertFigure(await BaselineMean("population=available"), 19.0 / 4, 4);
        AssertFigure(await BaselineMean("population=available&site=sydney"), 6, 1);
        AssertFigure(await BaselineMean($"population=available&site=sydney&asOf={before}"), 9, 1);
    }

    [Theory]
    [InlineData("qor40")]
    [InlineData("sf36v2")]
    [InlineData("vas")]
    public async Task An_empty_study_gives_reasons_and_no_numbers(string instrument)
    {
        var report = await (await server.NewStudyAsync()).Get($"reports/validation?instrument={instrument}").Ok();

        var figures = Figures(report).ToList();
        Assert.NotEmpty(figures);
        Assert.All(figures, figure =>
            Assert.True(figure["value"] is null && (string)figure["reason"] is { Length: > 0 }, figure.GetPath())
        );
    }

    [Theory]
    [InlineData("instrument=sf36v2&retest=day3-pm", "retest", "preop, month1")]
    [InlineData("baseline=preop&followUp=preop", "followUp", "with itself")]
    [InlineData("components=0", "components", "1 to 40")]
    [InlineData("components=41", "components", "1 to 40")]
    [InlineData("population=all", "population", "completers, available")]
    public async Task A_choice_that_cannot_be_met_is_refused(string query, string field, string cause) =>
        Assert.Contains(
            cause,
            await (await server.NewStudyAsync()).Get($"reports/validation?{query}").Refused(422, field),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task The_page_writes_figures_with_their_n_and_gaps_with_their_reason()
    {
        var study = await SmallStudyAsync();
        var path = $"/studies/{study.Study}/reports/validation";

        var page = await study.Get($"{path}?population=available&test=before&followUp=after");

        var text = WebUtility.HtmlDecode(Regex.Replace(page.Text, @"(\s*<[^>]+>\s*)+", "|"));
        Assert.Contains("|Age (years)|35.0 ± 12.9|30.0 ± 10.0|50.0 ± –¹|", text, StringComparison.Ordinal);
        Assert.Contains("|¹ Too few observations: this needs at least 2.|", text, StringComparison.Ordinal);
        Assert.Contains("|after|4|3 (75.0%)|100.0% (n = 3)|not recorded|", text, StringComparison.Ordinal);
        Assert.Contains("|Total|3|4.33 ± 2.08|6.67 ± 3.06|2.33 ± 1.53|53.8|1.53|0.76|", text, StringComparison.Ordinal);
        Assert.Contains("|<i>a</i>|2 (50.0%)|", text, StringComparison.Ordinal);
        Assert.Contains(
            "Use all available data",
            (await study.Get($"{path}?site=sydney")).Text,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "did not exist yet",
            (await study.Get($"{path}?asOf=2026-01-01T09:30")).Text,
            StringComparison.Ordinal
        );
    }

    private static void AssertFigure(JsonNode figure, double value, int n)
    {
        Assert.Equal(value, (double)figure["value"], 1e-9);
        Assert.Equal(n, (int)figure["n"]);
    }

    private static IEnumerable<JsonNode> Figures(JsonNode node) =>
        node switch
        {
            JsonObject figure when figure.ContainsKey("value") && figure.ContainsKey("n") => [figure],
            JsonObject members => members.SelectMany(member => Figures(member.Value)),
            JsonArray items => items.SelectMany(Figures),
            _ => [],
        };

    private async Task<StudyApi> SmallStudyAsync()
    {
        var study = await server.NewStudyAsync(SmallValidationStudy.Protocol);
        await SmallValidationStudy.EnterAsync(study);
        return study;
    }
}
