using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Tests.Faults;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;
using static QorTrial.Tests.Audit.Verifiers;

namespace QorTrial.Tests.Audit;

/// <summary>Seals of the streams outside any study. A server has one such history, so each test has its own.</summary>
public sealed class AccountSealTests
{
    [Fact]
    public async Task A_seal_of_the_accounts_holds_through_a_redaction_and_catches_a_history_that_was_chained_again()
    {
        await using var server = new TrialServer();
        await server.InitializeAsync();
        var study = await server.NewStudyAsync();
        var accounts = new Api(server.Host.Server.CreateClient, TrialServer.AdminToken, "/api");
        var person = await Person.JoinAsync(server, new Grant(Role.Manager, study.Study));
        var signIn = server.Services.GetRequiredService<SignIn>();
        await signIn.WithPasswordAsync(person.Email, "a wrong guess", "192.0.2.7");
        await signIn.WithPasswordAsync(person.Email, Person.Password, "192.0.2.8");
        await study.Get("/api/people").Refused(403, "authorization");

        var seal = await accounts.SealAsync();
        var lines = await accounts.ExportAsync();
        long SequenceOf(string text) =>
            (long)JsonNode.Parse(lines.Single(line => line.Contains(text, StringComparison.Ordinal)))["sequence"];

        Assert.Equal(("", lines.Count), ((string)JsonNode.Parse(seal)["study"], (int)JsonNode.Parse(seal)["count"]));
        Assert.Equal(
            ["account", "invitation", "server", "sign-in"],
            lines.Select(line => ((string)JsonNode.Parse(line)["stream"]).Split('/')[0]).Distinct().Order()
        );
        Assert.Contains(lines, line => line.Contains("access_refused", StringComparison.Ordinal));
        Assert.Equal(seal, Assert.Single(await accounts.Items("audit/seals")).ToJsonString());
        Assert.Empty(await study.Items("audit/seals"));
        Assert.Single(await accounts.Items("audit/trail?type=server_trail_exported"));
        await ExpectAsync(0, lines, seal);

        // The two kinds of history are never taken for each other.
        var ofStudy = await study.ExportAsync();
        Assert.Contains(
            "belongs to a study",
            await ExpectAsync(1, [.. lines, ofStudy[0]], null),
            StringComparison.Ordinal
        );
        await ExpectAsync(1, ofStudy, seal);
        await ExpectAsync(1, lines, await study.SealAsync());
        await ExpectAsync(1, [], seal);

        await accounts.Post("audit/redactions", new { sequence = SequenceOf("192.0.2.8"), reason = "At home" }).Ok();
        await ExpectAsync(0, await accounts.ExportAsync(), seal);
        Assert.True((bool)(await accounts.Get("audit/verification").Ok())["valid"]);

        var (stream, victim) = ($"sign-in/{person.Id}", SequenceOf("access_refused"));
        await server.TamperAsync(
            $"delete from mt_events where seq_id = {victim}; delete from mt_streams where id = 'server/refusals';"
                + $"update mt_events set data = jsonb_set(data, '{{cause}}', '\"wrongCode\"') where seq_id = {SequenceOf("192.0.2.7")}"
        );
        await server.RechainAsync(accounts, stream);

        var forged = await accounts.ExportAsync();
        await ExpectAsync(0, forged, null);
        Assert.Contains(
            $"sequence {SequenceOf("192.0.2.7")}, {stream}",
            await ExpectAsync(1, forged, seal),
            StringComparison.Ordinal
        );
        Assert.Equal(
            [SequenceOf("192.0.2.7"), victim, null],
            (await accounts.Get("audit/verification").Ok())["problems"]
                .AsArray()
                .Select(problem => (long?)problem["sequence"])
        );
        Assert.Contains(
            "The verification failed",
            await accounts.Get("/integrity/verification").Shows(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_commands_and_the_page_fetch_a_seal_and_an_export_that_verify()
    {
        using var scratch = new Scratch();
        await using var server = new ServerProcess(
            ["serve", "--db", await TestPostgres.NewDatabaseAsync()],
            ("QORTRIAL_BOOTSTRAP_TOKEN", TrialServer.AdminToken)
        );
        var admin = await server.AsAsync(TrialServer.AdminToken);
        await admin.Post("/api/studies", StudyApi.Protocol("trial"), ("Content-Type", "application/yaml")).Ok();
        object[] grant = [new { study = "trial", role = "committee" }];
        var committee = (string)
            (await admin.Post("/api/service-accounts", new { name = "Chair", grants = grant }).Ok())["token"];
        async Task<string> FetchAsync(int code, string token, params string[] what) =>
            await Tool.RunAsync(
                code,
                ["audit", .. what, "--server", await server.UrlAsync(), "--token", token, "--output", scratch.Folder]
            );
        async Task<string> VerifyAsync(string token, params string[] whose)
        {
            var seal = await FetchAsync(0, token, ["seal", .. whose]);
            return await Tool.RunAsync(
                0,
                "audit",
                "verify",
                await FetchAsync(0, token, ["export", .. whose]),
                "--seal",
                seal
            );
        }

        Assert.Contains(
            "The seal of the accounts",
            await VerifyAsync(admin.Token, "--accounts"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "The seal of trial",
            await VerifyAsync(committee, "--study", "trial"),
            StringComparison.Ordinal
        );
        Assert.Contains("admin role", await FetchAsync(1, committee, "seal", "--accounts"), StringComparison.Ordinal);
        Assert.Contains(
            "leave out --study",
            await FetchAsync(1, admin.Token, "seal", "--accounts", "--study", "trial"),
            StringComparison.Ordinal
        );
        Assert.Equal(4, Directory.GetFiles(scratch.Folder).Length);

        await admin.Post("/integrity", "", ("Content-Type", "application/x-www-form-urlencoded")).Shows();
        var page = await admin.Get("/integrity").Shows();
        var newest = (await admin.Items("/api/audit/seals"))[1];
        Assert.Contains(
            $"verify accounts-audit.ndjson --seal accounts-seal-{newest["sequence"]}.json",
            page,
            StringComparison.Ordinal
        );
        await ExpectAsync(
            0,
            [(await admin.Get("/api/audit/export")).Text],
            (await admin.Get($"/integrity/seal?sequence={newest["sequence"]}")).Text
        );
    }
}
