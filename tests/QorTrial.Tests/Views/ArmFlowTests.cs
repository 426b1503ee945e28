using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using QorTrial.Tests.Exports;
using QorTrial.Tests.Http;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Views;

[Collection<SharedServer>]
public sealed partial class ArmFlowTests(TrialServer server)
{
    [Theory]
    [InlineData("", 4, "placebo 2=2+0+0+0 {} 1", "verumab 2=0+1+1+0 {\"lost\":1} 0")]
    [InlineData("?site=busan", 2, "placebo 1=1+0+0+0 {} 0", "verumab 1=0+1+0+0 {\"lost\":1} 0")]
    [InlineData("?asOf=three", 3, "placebo 1=1+0+0+0 {} 0", "verumab 2=2+0+0+0 {} 0")]
    [InlineData("?asOf=three&site=busan", 1, "placebo 0=0+0+0+0 {} 0", "verumab 1=1+0+0+0 {} 0")]
    public async Task Everyone_gets_the_number_randomised_and_the_unblinded_get_each_arm(
        string query,
        int randomised,
        params string[] arms
    )
    {
        var (manager, statistician) = await ArmStudy.OnAsync(server);
        var (pooled, flow) = (await manager.Get($"flow{query}").Ok(), await statistician.Get($"flow{query}").Ok());

        Assert.Equal(randomised, (int)pooled["randomised"]);
        Assert.Equal(
            arms,
            flow["arms"]
                .AsArray()
                .Select(arm =>
                    $"{arm["id"]} {arm["allocated"]}={arm["active"]}+{arm["withdrawn"]}+{arm["completed"]}+{arm["incomplete"]} {arm["withdrawnBy"].ToJsonString()} {arm["inError"]}"
                )
        );
        flow.AsObject().Remove("arms");
        Assert.True(JsonNode.DeepEquals(pooled, flow));
    }

    [Fact]
    public async Task A_study_without_arms_says_nothing_of_them()
    {
        var study = await ExportedStudy.OnAsync(server);

        foreach (
            var reply in new[]
            {
                await study.Get("flow"),
                await study.Get("participants"),
                await study.Page("overview"),
            }
        )
        {
            Assert.Equal(200, reply.Status);
            Assert.DoesNotMatch(@"(?i)randomis|\barms?\b", reply.Text);
        }
    }

    [Theory]
    [InlineData("overview", 1)]
    [InlineData("overview?asOf=three", 1)]
    [InlineData("reports/committee", 0)]
    [InlineData("reports/committee?asOf=three", 0)]
    public async Task While_the_study_is_blind_only_the_overview_has_arms_and_logs_one_read(string path, int reads)
    {
        var study = await ArmStudy.OnAsync(server);
        var logged = await study.ReadsOfAsync(async () =>
        {
            Assert.DoesNotContain("Verumab", await study.Manager.Page(path).Shows(), StringComparison.Ordinal);
            Assert.Equal(
                reads > 0,
                (await study.Statistician.Page(path).Shows()).Contains(
                    "Verumab 10 mg Allocated 2",
                    StringComparison.Ordinal
                )
            );
        });

        Assert.Equal(reads, logged.Count);
    }

    [Fact]
    public async Task Once_the_study_is_unblinded_the_report_has_the_arms_for_everyone()
    {
        var (manager, _) = await ArmStudy.EnterAsync(server);
        await manager.LockAndUnblind();

        Assert.Contains(
            "Verumab 10 mg Allocated 2 Of them in error 0 Withdrawn 1 Lost to follow-up 1 Active 0 Completed 1 Incomplete 0",
            await manager.Page("reports/committee").Shows(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(
        "",
        "Enrolled 6|Not randomised 2|Active 1|Withdrawn: Lost to follow-up 1|Randomised 4|In error (still counted below) 1|Withdrawn 1|Lost to follow-up 1|Active 2|Completed 1"
    )]
    [InlineData("?asOf=three&site=seoul", "Enrolled 2|Randomised 2|Active 2")]
    public async Task Each_count_of_the_pooled_flow_leads_to_a_list_of_that_length(string query, string expected)
    {
        var (manager, _) = await ArmStudy.OnAsync(server);
        var page = (await manager.Page($"overview{query}")).Text;
        var start = page.IndexOf("Table of the flow", StringComparison.Ordinal);
        var rows = Row().Matches(page[start..page.IndexOf("</table>", start, StringComparison.Ordinal)]);

        Assert.EndsWith(
            expected,
            string.Join('|', rows.Select(row => $"{row.Groups[1]} {row.Groups[3]}")),
            StringComparison.Ordinal
        );
        foreach (var row in rows.Select(found => found.Groups))
        {
            var list = await manager.Get(WebUtility.HtmlDecode(row[2].Value));
            Assert.Equal(
                (row[2].Value, row[3].Value),
                (row[2].Value, $"{list.Text.Split("<th scope=\"row\"").Length - 1}")
            );
        }
    }

    [GeneratedRegex(
        """<th scope="row"[^>]*>([^<]+)</th>\s*<td class="number">\s*<a class="count" href="([^"]+)">(\d+)"""
    )]
    private static partial Regex Row();
}
