using System.Text.RegularExpressions;
using QorTrial.Demo;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Reports;

/// <summary>For the test that seeds the demo, since seeding it again would be slow.</summary>
internal static class DemoValidationReport
{
    public static async Task AssertWholeAsync(Api manager)
    {
        const string Path = $"/studies/{DemoStudy.FinishedId}/reports/validation";
        var report = await manager.Get($"/api{Path}").Ok();
        Assert.Equal(173, (int)report["n"]);
        Assert.InRange(
            (double)report["feasibility"]["visits"][1]["secondsToComplete"]["median"]["value"],
            5.5 * 60,
            6.5 * 60
        );
        Assert.InRange(
            (double)report["responsiveness"]["scales"][0]["statistics"]["changeOverFollowUpSd"]["value"],
            -0.8,
            -0.6
        );
        Assert.InRange((double)report["testRetest"]["scales"][0]["statistics"]["icc21"]["value"]["value"], 0.85, 0.95);
        Assert.Equal(5, report["analysis"]["dimensions"].AsArray().Count);
        Assert.Equal(
            "month1",
            (string)report["convergent"].AsArray().First(measure => (string)measure["measure"] == "pcs")["measuredAt"]
        );

        var page = (await manager.Get(Path)).Text;
        var tables = Regex.Matches(page, @"<h2>Table \d+\..*?</section>", RegexOptions.Singleline);
        Assert.Equal(11, tables.Count);
        Assert.All(tables, table => Assert.Matches(@"<td>\d+\.\d", table.Value));
        Assert.Equal(2, Regex.Count(page, "<figure class=\"plot\">"));
        Assert.Equal(
            ["There are no observations."],
            Regex.Matches(page, "class=\"note\">[¹²³] ([^<]+)").Select(gap => gap.Groups[1].Value)
        );
    }
}
