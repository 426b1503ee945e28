using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using QorTrial.Statistics;
using QorTrial.Tests.Browser;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using QorTrial.Web.Pages.Committee;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Tests.Pages;

[Collection<SharedServer>]
public sealed partial class BoardTests(TrialServer server)
{
    [Fact]
    public async Task Each_count_leads_to_a_list_of_that_length_now_and_at_a_cut_that_later_changes_leave_alone()
    {
        var study = await SeededStudy.EnterAsync(server);
        await study.Post("cuts", new { name = "Interim 1" }).Ok();
        var then = await study.Page("overview").Shows();
        await AssertCountsAsync(study, "", least: 40);

        await study.Screen("LATER-1", "sydney", age: 90).Ok();
        await study.Enrol("LATER-2", surgery: "2026-02-10");

        Assert.NotEqual(Figures(then), Figures(await study.Page("overview").Shows()));
        Assert.Equal(Figures(then), Figures(await study.Page("overview?asOf=interim+1").Shows()));
        await AssertCountsAsync(study, "?asOf=Interim+1&site=seoul", least: 20);

        var root = (string)(await study.Get("cuts/Interim 1/seal").Ok())["root"];
        Assert.Contains(root, await study.Page("reports/committee?asOf=Interim+1").Shows(), StringComparison.Ordinal);
        Assert.Contains("Draft.", await study.Page("reports/committee").Shows(), StringComparison.Ordinal);

        var local = await (await server.GrantAsync(study.Study, "monitor", "jeonju"))
            .Page("reports/committee?asOf=Interim+1")
            .Shows();
        Assert.Contains("Only Jeonju", local, StringComparison.Ordinal);
        Assert.Contains("Screened 2 ", local, StringComparison.Ordinal);
        Assert.All([root, "Seoul", "Target"], hidden => Assert.DoesNotContain(hidden, local, StringComparison.Ordinal));

        static string Figures(string page) => page[page.IndexOf("Enrolled", StringComparison.Ordinal)..];
    }

    [Theory]
    [InlineData("overview?asOf=2026-03-01", 200, "As of now")]
    [InlineData("overview?asOf=2026-02-28", 422, "did not exist yet")]
    [InlineData("overview?asOf=2026-03-02", 422, "is in the future. The present is shown instead.")]
    [InlineData("participants?asOf=soon", 422, "the name of a data cut")]
    [InlineData("participants?from=March", 422, "Expected a date")]
    [InlineData("completion/forms?only=lost", 422, "missed")]
    public async Task A_moment_or_filter_that_cannot_be_used_is_named(string path, int status, string words) =>
        Assert.Contains(words, await (await server.NewStudyAsync()).Page(path).Shows(status), StringComparison.Ordinal);

    /// <summary>The critical values are those of any table of Student's t.</summary>
    [Theory]
    [InlineData(2, 12.706)]
    [InlineData(10, 2.262)]
    [InlineData(10_001, 1.960)]
    public void An_interval_is_t_standard_errors_wide(int n, double t) =>
        Assert.Equal(t, MeanInterval.Margin(n, 3).Value / (3 / Math.Sqrt(n)), 3);

    [Theory]
    [InlineData(0.99999, "99.9%")]
    [InlineData(0.00001, "0.1%")]
    [InlineData(2.0 / 3, "66.7%")]
    [InlineData(1.0, "100%")]
    public void Only_all_is_100_percent(double share, string shown) => Assert.Equal(shown, Words.Percent(share));

    [Theory]
    [InlineData("Lost to follow-up", "Lost to|follow-up")]
    [InlineData("동의를철회하였음", "동의를철회|하였음")]
    public void A_long_label_is_wrapped(string label, string lines) =>
        Assert.Equal(lines, string.Join('|', FlowLayout.Wrap(label, 10)));

    private static async Task AssertCountsAsync(StudyApi study, string query, int least)
    {
        var pages = (await study.Page($"overview{query}")).Text + (await study.Page($"reports/sites{query}")).Text;
        var counts = Count()
            .Matches(pages)
            .Select(found =>
                (
                    Link: WebUtility.HtmlDecode(found.Groups[1].Value),
                    Count: int.Parse(found.Groups[2].Value, CultureInfo.InvariantCulture)
                )
            )
            .Distinct()
            .ToList();
        Assert.InRange(counts.Count, least, 200);
        Assert.All(["participants", "scores/forms"], list =>
            Assert.Contains(
                $"<a class=\"point\" href=\"/studies/{study.Study}/{list}?",
                pages,
                StringComparison.Ordinal
            )
        );
        Assert.Matches(
            """(?s)<svg [^>]*aria-label="Heat map.*?<a href="[^"]*completion/forms\?site=seoul&amp;visit=preop[^>]*>\s*<rect class="cell" """,
            pages
        );
        foreach (var (link, count) in counts)
        {
            var list = await study.Get(link);
            Assert.Equal((link, 200, count), (link, list.Status, list.Text.Split("<th scope=\"row\"").Length - 1));
        }
    }

    /// <summary>A count in a table, or a point of a chart.</summary>
    [GeneratedRegex("""<a class="(?:count|point)" href="([^"]+)"(?:>| aria-label="[^"]*: )(\d+)(?:</a>| )""")]
    private static partial Regex Count();
}
