using QorTrial.Application.Access;
using QorTrial.LocalPostgres;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Commands;

public class DemoCommandTests
{
    [Fact]
    public async Task The_demo_gets_over_a_kill_while_seeding_keeps_its_tokens_and_is_never_served_as_real()
    {
        using var scratch = new Scratch();
        string[] demo = ["demo", "--data", scratch.Folder];
        await using var killed = new ServerProcess(demo);
        await killed.PrintedAsync("Entering");
        await Eventually.HoldsAsync("some people are entered", async () =>
            await Scratch.QueryAsync(
                PrivatePostgres.ConnectionStringOfRunning(scratch.Folder),
                "select count(*) > 50 from mt_events"
            ) == "True"
        );
        await killed.StopAsync(Signal.Kill);

        await using var first = new ServerProcess(demo);
        var (token, address) = (
            await first.PrintedAsync(@"curl -H 'Authorization: Bearer (\S+)'"),
            await first.PrintedAsync(@"curl .*' (\S+)")
        );
        var path = new Uri(address).PathAndQuery;
        Assert.Equal(await first.UrlAsync() + path, address);
        Assert.Equal(86, (int)(await (await first.AsAsync(token)).Get(path).Ok())["screened"]);
        var visitor = new Visitor(await first.UrlAsync());
        Assert.Contains(
            await first.PrintedAsync("your password, it is: (.+)"),
            (await visitor.GetAsync("/sign-in")).Text,
            StringComparison.Ordinal
        );
        await visitor.SubmitAsync("/sign-in", "", "/demo/sign-in/investigator");
        Assert.Equal(
            "Demo investigator (usr-demo-investigator)",
            (string)(await visitor.GetAsync("/api/me").Ok())["actor"]
        );
        Assert.Equal(
            200,
            (await visitor.SubmitAsync("/account/authenticator", $"current={DemoPeople.Password}")).Status
        );
        await first.PrintedAsync("Both studies are complete");
        var pharmacist = new Visitor(await first.UrlAsync());
        await pharmacist.SubmitAsync("/sign-in", "", "/demo/sign-in/pharmacist");
        var allocations = await pharmacist.GetAsync("/api/studies/demo-trial/randomisation/allocations").Ok();
        Assert.Equal(["seoul"], allocations["items"].AsArray().Select(item => (string)item["site"]).Distinct());
        Assert.Equal(0, await first.StopAsync());

        await using var again = new ServerProcess(demo);
        Assert.Equal(
            173,
            (int)(await (await again.AsAsync(token)).Get("/api/studies/demo-finished/flow").Ok())["completed"]
        );
        Assert.DoesNotContain("Entering", again.Error);
        Assert.StartsWith("Both", await again.PrintedAsync("(Still entering|Both studies)"), StringComparison.Ordinal);
        Assert.Equal(0, await again.StopAsync());

        Assert.Contains("the demo's data", await ServerProcess.RunAsync(1, "serve", "--data", scratch.Folder));
    }
}
