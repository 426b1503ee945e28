using System.Diagnostics;
using System.Net;
using System.Text.RegularExpressions;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Tests.Pages;

[Collection<SharedServer>]
public sealed partial class ListPageTests(TrialServer server)
{
    [Fact]
    public async Task Lists_are_paged_and_a_page_makes_as_few_queries_for_many_participants_as_for_one()
    {
        string[] pages =
        [
            "worklist",
            "participants",
            "participants?q=P",
            "deviations",
            "participants/P00",
            "participants/P00/history",
            "completion/forms",
            "scores/forms",
            "overview",
        ];
        string[] replays = ["participants?asOf=2026-03-01", "reports/validation"];
        var study = await server.NewStudyAsync();
        await study.Enrol("P00", surgery: "2026-02-26");
        var (forOne, replayingOne) = (await QueriesAsync(study, pages), await QueriesAsync(study, replays));

        await Task.WhenAll(
            Enumerable.Range(1, 59).Select(number => study.Enrol($"P{number:D2}", surgery: "2026-02-26"))
        );
        await study.Submit("P00", "preop", "2026-02-25").Ok();

        Assert.Equal(forOne, await QueriesAsync(study, pages));
        Assert.All(forOne.SkipLast(1), count => Assert.InRange(count, 1, 8));
        var first = study.Page("participants?q=p");
        Assert.DoesNotContain("P50", await first.Shows());
        var rest = await study
            .Page(WebUtility.HtmlDecode(NextLink().Match((await first).Text).Groups[1].Value))
            .Shows();
        Assert.Contains("P50", rest);
        Assert.DoesNotContain("P49", rest);

        var fields = StudyApi.EligibleFields();
        var screened = Enumerable
            .Range(0, 450)
            .Select(number => $"S{number},seoul,2026-02-01,{string.Join(',', fields.Values)}\n");
        await study
            .Post(
                "imports/participants",
                $"id,site,screenedOn,{string.Join(',', fields.Keys)}\n{string.Concat(screened)}",
                ("Content-Type", "text/csv")
            )
            .Ok();
        Assert.Equal(replayingOne, await QueriesAsync(study, replays));
    }

    [Fact]
    public async Task A_search_matches_any_part_of_an_id_and_nothing_else_and_only_at_ones_sites()
    {
        var manager = await server.NewStudyAsync();
        await Task.WhenAll(
            manager.Screen("Ward 3-é").Ok(),
            manager.Screen("X_50%").Ok(),
            manager.Screen("Ward 4", "jeonju").Ok()
        );
        var study = await server.GrantAsync(manager.Study, "coordinator", "seoul");
        async Task<string> Found(string text)
        {
            var words = await study.Page($"participants?q={Uri.EscapeDataString(text)}").Shows();
            return string.Join('|', new[] { "Ward 3-é", "X_50%", "Ward 4" }.Where(words.Contains));
        }

        Assert.Equal(
            ["Ward 3-é", "Ward 3-é", "X_50%", "", "", ""],
            await Task.WhenAll(Found(" wARD "), Found("d 3-É"), Found("%"), Found("study"), Found("1"), Found("Ward 4"))
        );
        Assert.EndsWith(
            "/participants/X_50%25",
            (await study.Page("participants?q=x_50%25")).Response.Headers.Location.OriginalString,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_browser_gets_an_error_page_under_the_policy_where_a_program_gets_a_problem()
    {
        var study = await server.NewStudyAsync();

        var page = study.Page("nowhere", ("Accept", "text/html"));

        Assert.Contains("There is no page at this address", await page.Shows(404));
        Assert.StartsWith(
            "default-src 'none'",
            (await page).Response.Headers.GetValues("Content-Security-Policy").Single(),
            StringComparison.Ordinal
        );
        await study.Page("nowhere").Refused(404, "path");
    }

    [Fact]
    public async Task An_empty_list_offers_only_the_first_steps_that_its_reader_can_take()
    {
        var manager = await server.NewStudyAsync();
        var (coordinator, monitor) = (
            await server.GrantAsync(manager.Study, "coordinator", "seoul"),
            await server.GrantAsync(manager.Study, "monitor")
        );

        Assert.Matches(@"or not\. Screen a person ?, or import a file", await manager.Page("participants").Shows());
        Assert.Matches(@"or not\. Screen a person ?\.", await coordinator.Page("participants").Shows());
        Assert.DoesNotContain("Screen a person", await monitor.Page("participants").Shows());
    }

    [Theory]
    [InlineData("Kim (ward 3) (usr-0a1b)", "Kim (ward 3)")]
    [InlineData("Export (svc-first)", "Export")]
    [InlineData("Kim (ward 3)", "Kim (ward 3)")]
    public void An_actor_is_shown_without_their_accounts_id(string actor, string shown) =>
        Assert.Equal(shown, Words.Who(actor));

    /// <summary>Counts the database commands within each request's trace, once the views have caught up.</summary>
    private static async Task<List<int>> QueriesAsync(StudyApi study, string[] pages)
    {
        await Eventually.HoldsAsync("the views have caught up", async () =>
            (await study.Get("flow").Ok())["stale"] is null
        );
        var counts = new List<int>();
        foreach (var page in pages)
        {
            var (trace, count) = (ActivityTraceId.CreateRandom(), 0);
            using var listener = new ActivityListener
            {
                ShouldListenTo = source => source.Name is "Npgsql" or "Microsoft.AspNetCore",
                Sample = (ref options) =>
                    options.TraceId == trace ? ActivitySamplingResult.AllData : ActivitySamplingResult.None,
                ActivityStopped = activity =>
                    Interlocked.Add(
                        ref count,
                        activity.TraceId == trace && activity.GetTagItem("db.query.text") is not null ? 1 : 0
                    ),
            };
            ActivitySource.AddActivityListener(listener);
            await study.Page(page, ("traceparent", $"00-{trace}-{ActivitySpanId.CreateRandom()}-01")).Shows();
            counts.Add(count);
        }

        return counts;
    }

    [GeneratedRegex("""rel="next" href="/studies/[^/]+/([^"]+)""")]
    private static partial Regex NextLink();
}
