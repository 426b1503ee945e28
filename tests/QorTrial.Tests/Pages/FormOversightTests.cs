using System.Net;
using System.Text.RegularExpressions;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Pages;

/// <summary>
/// The pages of monitors, managers and committees, in a study with forms, a log and an unscheduled visit.
/// </summary>
public sealed partial class FormOversightTests(TrialServer server) : IClassFixture<TrialServer>
{
    [Theory]
    [InlineData("manager", true)]
    [InlineData("manager", false)]
    [InlineData("coordinator", false)]
    [InlineData("investigator", true)]
    [InlineData("monitor", true)]
    [InlineData("committee", true)]
    [InlineData("committee", false)]
    public async Task Every_link_leads_to_a_page_and_the_committee_meets_no_identifier(string role, bool questionnaire)
    {
        var study = (await server.PressureStudyAsync(questionnaire)).Study;
        var reader = await server.GrantAsync(study, role, role is "coordinator" or "investigator" ? "leeds" : null);
        var digests = (string)
            await server.SqlAsync("select string_agg(left(id, 8), '|') from mt_doc_identifying_value");
        var (root, faults) = ($"/studies/{study}/", new List<string>());
        Queue<string> waiting = new([root + "overview", root + "cuts/comparison?from=early", root + "scores/forms"]);
        HashSet<string> seen = [.. waiting];

        while (waiting.TryDequeue(out var address))
        {
            var page = await reader.Get(address);
            if (
                page.Status >= 400
                || (
                    role == "committee"
                    && Regex.IsMatch(page.Text, $"1971|496 012|{digests}", RegexOptions.None, TimeSpan.FromSeconds(5))
                )
            )
            {
                faults.Add($"{page.Status} {address}");
            }

            // Addresses that differ only in their parameters' values lead to the same code, so one of them will do.
            foreach (
                var link in Link().Matches(page.Text).Select(found => WebUtility.HtmlDecode(found.Groups[1].Value))
            )
            {
                if (
                    link.StartsWith(root, StringComparison.Ordinal)
                    && !link.Contains("/downloads/", StringComparison.Ordinal)
                    && seen.Add(ParameterValue().Replace(link, ""))
                )
                {
                    waiting.Enqueue(link);
                }
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.True(seen.Count > 30, $"Only {seen.Count} pages were reached.");
    }

    [Fact]
    public async Task A_query_shows_its_rule_its_row_and_the_values_that_stand()
    {
        var study = await server.PressureStudyAsync();
        var monitor = await server.GrantAsync(study.Study, "monitor");
        Assert.Matches("Visit extra 1 .*Medications, row 1", await monitor.Page("participants/P1/queries").Shows());
        Assert.Contains(
            "When was Aspirin started?: 2025",
            await monitor.Page("participants/P1/queries?instrument=medications&occurrence=1").Shows(),
            StringComparison.Ordinal
        );

        await monitor.PostForm("participants/P1/queries", "about=//medications/drug/1&text=Dose?");
        await monitor.PostForm("participants/P1/queries", "about=/extra/vitals/weight/1&text=Shoes?");

        var (automatic, asked) = (
            await monitor.Page("queries?origin=automatic").Shows(),
            await monitor.Page("queries?origin=monitor").Shows()
        );
        Assert.Matches(
            "Medications, row 1 .*Automatic the check 'order'.*Vital signs, extra 1: Cigarettes a day .*Automatic required",
            automatic
        );
        Assert.DoesNotContain("Dose?", automatic, StringComparison.Ordinal);
        Assert.Matches("Vital signs, extra 1: Weight Shoes\\?.*Medications, row 1: Medicine Dose\\?", asked);
        Assert.DoesNotContain("Automatic", asked, StringComparison.Ordinal);
        var pressure = (await study.Items("queries?origin=automatic")).Single(query =>
            (string)query["check"] == "pressure"
        );
        Assert.Matches(
            "Systolic pressure 70 mmHg Diastolic pressure 80 mmHg The protocol's rules asked",
            await monitor.Page($"queries/{pressure["id"]}").Shows()
        );
    }

    [Fact]
    public async Task Reports_chart_calculated_numbers_and_validate_only_questionnaires()
    {
        var study = await server.PressureStudyAsync();

        var report = await study.Get("reports/validation").Ok();

        Assert.Equal(
            ["age", "sex", "pregnant"],
            report["demographics"]["overall"]["fields"].AsArray().Select(field => (string)field["field"])
        );
        Assert.Contains(
            "Expected one of: qor15",
            await study.Get("reports/validation?instrument=vitals").Refused(422, "instrument"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Vital signs · Body mass index baseline 1 25.0",
            await study.Page("scores").Shows(),
            StringComparison.Ordinal
        );
        Assert.Matches("Vital signs, extra 1 .* 24.4 Body mass index", await study.Page("scores/forms").Shows());
        Assert.Contains(
            "phone (identifying) (identifying, changed)",
            await study.Page("cuts/comparison?from=early").Shows(),
            StringComparison.Ordinal
        );
        await (await server.PressureStudyAsync(questionnaire: false))
            .Get("reports/validation")
            .Refused(422, "instrument");
    }

    [Fact]
    public async Task The_preview_of_an_amendment_tells_each_participants_queries_and_recalculations()
    {
        var study = await server.PressureStudyAsync();
        var amended = PressureStudy
            .Protocol.Replace("id: pressure\n", $"id: {study.Study}\n", StringComparison.Ordinal)
            .Replace("min: 35, max: 200", "min: 85, max: 300", StringComparison.Ordinal)
            .Replace("^ 2, 1)", "^ 2, 0)", StringComparison.Ordinal);

        var preview = await study.PostForm("protocol/amendment", $"text={Uri.EscapeDataString(amended)}").Shows();

        Assert.Contains(
            "P1 Leeds Recalculated: 2 forms Raised: 2 automatic queries Closed: 1 automatic query",
            preview,
            StringComparison.Ordinal
        );
    }

    [GeneratedRegex("href=\"([^\"#]+)")]
    private static partial Regex Link();

    [GeneratedRegex("(?<!instrument)=[^&]*")]
    private static partial Regex ParameterValue();
}
