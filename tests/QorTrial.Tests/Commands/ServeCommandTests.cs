using QorTrial.LocalPostgres;
using QorTrial.Testing;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Commands;

/// <summary>A start costs seconds, so each test tells a long story.</summary>
public class ServeCommandTests
{
    private const string Email = "admin@ward.example";

    [Fact]
    public async Task A_private_database_is_set_up_by_link_survives_a_kill_and_stops_with_the_server()
    {
        using var scratch = new Scratch();
        string[] serve = ["serve", "--data", scratch.Folder];
        await using var first = new ServerProcess(serve);
        var (link, visitor) = (await first.PrintedAsync(@"(/setup/\w+)"), new Visitor(await first.UrlAsync()));
        await visitor.SubmitAsync(
            link,
            $"name=First admin&email={Email}&password={Person.Password}&again={Person.Password}"
        );
        Assert.Equal(404, (await visitor.GetAsync(link)).Status);
        var token = Visitor.SecretOn(await visitor.SubmitAsync("/service-accounts/new", "name=Script&roles=admin//"));
        Assert.Equal(404, (await visitor.SubmitAsync("/sign-in", "", "/demo/sign-in/admin")).Status);
        await RecoverAsync(scratch.Folder, first);
        await CreateStudyAsync(await first.AsAsync(token));
        Assert.Contains("in use by another QorTrial server", await ServerProcess.RunAsync(1, serve));

        await first.StopAsync(Signal.Kill);
        await using var second = new ServerProcess(serve, ("QORTRIAL_BOOTSTRAP_TOKEN", TrialServer.AdminToken));
        Assert.Contains("qor40k", (await (await second.AsAsync(token)).Get("/api/studies").Ok()).ToJsonString());
        Assert.Equal(401, (await (await second.AsAsync(TrialServer.AdminToken)).Get("/api/me")).Status);

        var postmaster = Scratch.PostmasterId(scratch.Folder);
        Assert.Equal(0, await second.StopAsync());
        Assert.DoesNotContain("/setup/", second.Output);
        Assert.False(Libc.MaySignal(postmaster));
        Assert.Contains(
            "holds the data of `qortrial serve`",
            await ServerProcess.RunAsync(1, "demo", "--data", scratch.Folder)
        );
    }

    [Fact]
    public async Task An_operators_database_takes_the_bootstrap_token_and_is_rebuilt_only_while_no_server_runs()
    {
        var database = await TestPostgres.NewDatabaseAsync();
        string[] rebuild = ["projections", "rebuild", "--db", database];
        await using var server = new ServerProcess(
            ["serve", "--db", database],
            ("QORTRIAL_BOOTSTRAP_TOKEN", TrialServer.AdminToken)
        );
        await CreateStudyAsync(await server.AsAsync(TrialServer.AdminToken));
        Assert.Equal(
            "qortrial: A server is using this database. Stop it first.",
            await ServerProcess.RunAsync(1, rebuild)
        );

        var taken = await ServerProcess.RunAsync(1, "serve", "--db", database, "--urls", await server.UrlAsync());
        Assert.Matches(@"\Aqortrial: Cannot listen on .*in use.*--urls\.\z", taken);

        Assert.Equal(0, await server.StopAsync());
        Assert.Equal("Rebuilt the projections from 2 events.", await ServerProcess.RunAsync(0, rebuild));
        Assert.StartsWith(
            "qortrial: Nobody has the address",
            await ServerProcess.RunAsync(1, "user", "unlock", Email, "--db", database),
            StringComparison.Ordinal
        );
    }

    /// <summary>The admin locks themselves out, and the operator lets them back in beside the running server.</summary>
    private static async Task RecoverAsync(string folder, ServerProcess server)
    {
        var visitor = new Visitor(await server.UrlAsync());
        for (var tries = 0; tries < 5; tries++)
        {
            await visitor.SignInAsync(Email, "forgotten");
        }

        Assert.Matches(
            $"{Email} +locked until .*First admin +admin",
            await ServerProcess.RunAsync(0, "user", "list", "--data", folder)
        );
        var link = await ServerProcess.RunAsync(
            0,
            "user",
            "reset",
            Email,
            "--data",
            folder,
            "--server",
            await server.UrlAsync()
        );
        await visitor.SubmitAsync(link, "password=kettle orbit furrow&again=kettle orbit furrow");
        var log = (await visitor.GetAsync("/api/access-log").Ok())["items"].AsArray();
        Assert.StartsWith(
            "operator (",
            (string)log.Single(entry => (string)entry["data"]["change"] == "resetLinkIssued")["actor"],
            StringComparison.Ordinal
        );
    }

    private static async Task CreateStudyAsync(Api admin) =>
        await admin
            .Post("/api/studies", Repository.Read("docs/examples/qor40k.yaml"), ("Content-Type", "application/yaml"))
            .Ok();
}
