using QorTrial.Demo;
using QorTrial.Tests.Reports;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Demo;

public class DemoSeedTests(DemoServer server) : IClassFixture<DemoServer>
{
    [Fact]
    public async Task All_studies_are_labelled_and_each_role_has_a_token_that_works()
    {
        var seed = new DemoSeed(server.Host.Services);
        await seed.EnterAsync(usable: null, default);
        var tokens = await seed.TokensAsync(new Dictionary<string, string>(), default);

        var studies = await server.As(tokens["manager"]).Items("/api/studies");
        Assert.Equal(
            [true, true, true],
            studies.Select(study =>
                (bool)study["synthetic"] && ((string)study["title"]).Contains("synthetic", StringComparison.Ordinal)
            )
        );
        foreach (var unblinded in new[] { "statistician", "unblinded committee", "pharmacist at seoul" })
        {
            var own = await server.As(tokens[unblinded]).Items("/api/studies");
            Assert.Equal(TrialPlan.Id, (string)Assert.Single(own)["id"]);
        }

        var trial = await server.As(tokens["manager"]).Get($"/api/studies/{TrialPlan.Id}/flow").Ok();
        Assert.Equal(178, (int)trial["enrolled"]);
        var work = await server
            .As(tokens["coordinator at seoul"])
            .Items($"/api/studies/{DemoStudy.RunningId}/worklist");
        Assert.Equal(["seoul"], work.Select(item => (string)item["site"]).Distinct());
        Assert.Equal(["open", "overdue", "upcoming"], work.Select(item => (string)item["status"]).Distinct().Order());
        async Task<IEnumerable<string>> FlagsAsync(string study) =>
            (await server.As(tokens["manager"]).Get($"/api/studies/{study}/reports/sites").Ok())["rows"]
                .AsArray()
                .Where(row => (bool)row["flagged"])
                .Select(row => $"{row["site"]} {row["indicator"]}")
                .Order(StringComparer.Ordinal);
        Assert.Equal(["los-angeles straightLining", "sydney screenFailure"], await FlagsAsync(DemoStudy.RunningId));
        Assert.Contains("sydney dropout", await FlagsAsync(DemoStudy.FinishedId));
        Assert.Contains(
            "Every form was typed in afterwards",
            (await server.As(tokens["manager"]).Get($"/studies/{DemoStudy.FinishedId}/reports/sites")).Text,
            StringComparison.Ordinal
        );
        await DemoValidationReport.AssertWholeAsync(server.As(tokens["manager"]));

        var monitor = (await server.Admin.Items("/api/service-accounts")).Single(account =>
            (string)account["name"] == "Demo monitor"
        );
        await server
            .As(tokens["admin"])
            .Post($"/api/service-accounts/{monitor["id"]}/revocation", new { reason = "Trying it out." })
            .Ok();
        var later = await seed.TokensAsync(tokens, default);
        Assert.Equal("monitor", Assert.Single(later.Except(tokens)).Key);
        await server.As(later["monitor"]).Get($"/api/studies/{DemoStudy.FinishedId}/flow").Ok();
    }
}
