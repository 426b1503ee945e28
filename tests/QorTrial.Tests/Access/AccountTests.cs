using System.Text;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Access;

[Collection<SharedServer>]
public sealed class AccountTests(TrialServer server)
{
    [Fact]
    public async Task No_table_holds_a_token_even_when_its_answer_is_remembered()
    {
        var body = new { name = "findable-name", grants = new[] { new { role = "admin" } } };
        var token = (string)
            (await server.Admin.Post("/api/service-accounts", body, ("Idempotency-Key", "new-admin")).Ok())["token"];
        Assert.Equal(
            token,
            (string)
                (await server.Admin.Post("/api/service-accounts", body, ("Idempotency-Key", "new-admin")).Ok())["token"]
        );

        var tables = await server.EveryRowAsync();
        var answers = (byte[])
            await server.SqlAsync(
                "select string_agg(decode(data ->> 'answer', 'base64'), '') from mt_doc_remembered_answer"
            );
        var stored =
            tables + Encoding.Latin1.GetString(answers) + (await server.Admin.Get("/api/service-accounts")).Text;
        Assert.Contains("findable-name", tables, StringComparison.Ordinal);
        Assert.DoesNotContain(token, stored, StringComparison.Ordinal);
        Assert.DoesNotContain(TrialServer.AdminToken, stored, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_revoked_token_fails_on_its_next_request()
    {
        var account = await server
            .Admin.Post("/api/service-accounts", new { name = "leaver", grants = new[] { new { role = "admin" } } })
            .Ok();
        var (leaver, revocation) = (
            server.As((string)account["token"]),
            $"/api/service-accounts/{account["id"]}/revocation"
        );
        await leaver.Post(revocation, new { reason = "Mine" }).Refused(409, "account", "own-account");

        await server.Admin.Post(revocation, new { reason = "Left" }).Ok();

        await leaver.Get("/api/me").Refused(401, "authorization");
        Assert.True(
            (bool)
                (await server.Admin.Items("/api/service-accounts?limit=7")).Single(item =>
                    (string)item["name"] == "leaver"
                )["revoked"]
        );
    }

    [Fact]
    public async Task The_actor_is_the_tokens_account_and_cannot_be_given()
    {
        var study = await server.NewStudyAsync();
        await study.Screen("P1").Ok();

        await study
            .Post("participants/P1/fields", new { fields = new { height = 170 }, actor = "system" })
            .Refused(422, "actor");
        await study
            .Post("participants/P1/fields", new { fields = new { height = 170 }, recordedAt = "2026-01-01" })
            .Refused(422, "recordedAt");

        var actor = (string)(await study.Get("/api/me").Ok())["actor"];
        Assert.StartsWith("manager (svc-", actor, StringComparison.Ordinal);
        Assert.Equal(actor, (string)Assert.Single(await study.Items("participants/P1/history"))["actor"]);
    }

    [Fact]
    public async Task A_grant_must_fit_its_roles_scope()
    {
        var study = (await server.NewStudyAsync()).Study;
        (object Grant, string Field)[] cases =
        [
            (new { role = "admin", study }, "role"),
            (new { role = "owner", study }, "role"),
            (new { role = 0 }, "role"),
            (new { role = "manager" }, "study"),
            (new { role = "manager", study = "absent" }, "study"),
            (
                new
                {
                    role = "manager",
                    study,
                    site = "seoul",
                },
                "site"
            ),
            (new { role = "coordinator", study }, "site"),
            (
                new
                {
                    role = "monitor",
                    study,
                    site = "",
                },
                "site"
            ),
        ];
        foreach (var (grant, field) in cases)
        {
            await server
                .Admin.Post("/api/service-accounts", new { name = "x", grants = new[] { grant } })
                .Refused(422, $"grants[0].{field}");
        }
    }

    [Fact]
    public async Task A_caller_lists_only_their_own_studies()
    {
        var (mine, other) = (await server.NewStudyAsync(), await server.NewStudyAsync());

        Assert.Equal([mine.Study], (await mine.Items("/api/studies")).Select(study => (string)study["id"]));
        Assert.Contains(
            other.Study,
            (await server.Admin.Items("/api/studies?limit=3")).Select(study => (string)study["id"])
        );
    }
}
