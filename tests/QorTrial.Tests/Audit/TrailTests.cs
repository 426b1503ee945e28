using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Audit;

[Collection<AuditServer>]
public sealed class TrailTests(TrialServer server)
{
    [Fact]
    public async Task The_trail_is_filtered_paged_and_told_in_sentences()
    {
        var study = await AuditServer.StudyAsync(server);
        var site = await server.GrantAsync(study.Study, "coordinator", "jeonju");
        server.Clock.AdjustTime(TrialServer.Instant("2026-03-01T16:00:00Z"));
        await site.Post(
                "participants/P2/corrections",
                new
                {
                    visit = "preop",
                    instrument = "vas",
                    reason = "Misread",
                    answers = new { q1 = 40 },
                }
            )
            .Ok();
        var all = await study.Items("audit/trail?limit=3&order=oldest");

        Assert.Equal(
            (int)(await study.Get("audit/verification").Ok())["events"],
            all.Select(entry => (long)entry["sequence"]).Distinct().Count()
        );
        Assert.Equal(
            all.Select(entry => entry.ToJsonString()).Reverse(),
            (await study.Items("audit/trail?limit=4")).Select(entry => entry.ToJsonString())
        );
        foreach (
            var filter in new[]
            {
                "actor=Coordinator",
                "type=form_corrected",
                "site=jeonju&from=2026-03-02",
                "participant=p2&from=2026-03-01T16:00:00Z&until=2026-03-01T16:00:00Z",
            }
        )
        {
            var entry = Assert.Single(await study.Items($"audit/trail?{filter}"));
            Assert.Equal(
                [
                    "The VAS form of preop was corrected.",
                    "P2",
                    "Misread",
                    "2026-03-01T16:00:00Z",
                    "2026-03-02T01:00:00+09:00",
                    """{"what":"q1","old":"0.0000001","new":"40"}""",
                ],
                [
                    (string)entry["sentence"],
                    (string)entry["participant"],
                    (string)entry["reason"],
                    (string)entry["recordedAt"],
                    (string)entry["siteTime"],
                    entry["changes"][0].ToJsonString(),
                ]
            );
        }

        Assert.Empty(await study.Items("audit/trail?from=2026-03-02"));
        Assert.Empty(await study.Items("audit/trail?actor=';--"));
        await study.Get("audit/trail?type=nothing").Refused(422, "type");
        await study.Get("audit/trail?until=yesterday").Refused(422, "until");
        await study.Get("audit/trail?cursor=YWJj").Refused(422, "cursor");
    }

    [Fact]
    public async Task A_site_sees_and_exports_its_own_part_and_what_it_was_refused_is_logged()
    {
        var study = await AuditServer.StudyAsync(server);
        var site = await server.GrantAsync(study.Study, "monitor", "jeonju");

        await site.Get("participants/P1").Refused(404, "participant");
        await site.Get("participants/P9").Refused(404, "participant");
        await site.Screen("P3", "jeonju").Refused(403, "authorization");
        await study.Screen("P3", "nowhere").Refused(422, "site");
        await site.Get("/api/service-accounts").Refused(403, "authorization");
        var lines = await site.ExportAsync();

        Assert.Equal(
            [
                "Access was refused: the caller lacks the right to enter.",
                "Access was refused: the caller asked for P1, of a site that they may not see.",
            ],
            (await study.Items("audit/trail?type=access_refused")).Select(entry => (string)entry["sentence"])
        );
        Assert.Equal(
            "audit.ndjson was exported for Jeonju.",
            (string)Assert.Single(await site.Items("audit/trail?type=data_exported"))["sentence"]
        );
        Assert.Equal(
            [null, "P2"],
            (await site.Items("audit/trail")).Select(entry => (string)entry["participant"]).Distinct().Order()
        );
        Assert.Equal(1 + (await site.Items("participants/P2/history")).Count, lines.Count);
        await Verifiers.ExpectAsync(0, lines, null);

        var accounts = (await server.Admin.Items("/api/audit/trail"))
            .Select(entry => $"{entry["sentence"]} {entry["changes"].AsArray().FirstOrDefault()?["new"]}")
            .ToList();
        Assert.Contains("Access was refused: GET /api/service-accounts. ", accounts);
        Assert.Contains(accounts, entry =>
            entry.EndsWith($"monitor at jeonju in {study.Study}", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_caller_cannot_flood_the_trail_and_what_is_left_out_is_counted()
    {
        var study = await server.NewStudyAsync();
        var site = await server.GrantAsync(study.Study, "coordinator", "jeonju");
        for (var person = 0; person < RefusalLog.MostAnHour + 2; person++)
        {
            await study.Screen($"P{person}").Ok();
            await site.Get($"participants/P{person}").Refused(404, "participant");
            await site.Submit($"P{person}", "preop", "2026-02-20").Refused(404, "participant");
        }

        Assert.Equal(RefusalLog.MostAnHour, (await study.Items("audit/trail?type=access_refused")).Count);
        server.Clock.Advance(TimeSpan.FromHours(1));
        Assert.EndsWith(
            "not logged: 4.",
            (string)(await study.Items("audit/trail?type=access_refused"))[0]["sentence"],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Every_401_and_403_is_logged_once_and_a_revoked_token_names_its_account()
    {
        var study = await server.NewStudyAsync();
        var (gone, monitor, flow) = (
            await server.GrantAsync(study.Study, "committee"),
            await server.GrantAsync(study.Study, "monitor"),
            $"/api/studies/{study.Study}/flow"
        );
        await server
            .Admin.Post(
                $"/api/service-accounts/{(await gone.Get("/api/me").Ok())["account"]}/revocation",
                new { reason = "Left" }
            )
            .Ok();

        Assert.Equal(303, (await server.As(null).Get($"/studies/{study.Study}")).Status);
        await server.As(null).Get(flow).Refused(401, "authorization");
        await server.As("no-such-token").Get(flow).Refused(401, "authorization");
        await gone.Get(flow).Refused(401, "authorization");
        await monitor.Get("people").Refused(403, "authorization");
        await monitor.Screen("P1").Refused(403, "authorization");
        Assert.Equal(403, (await monitor.Get("/audit")).Status);
        await server.As(null).Get("/api/studies/no-such-study/flow").Refused(401, "authorization");

        Assert.Equal(
            [
                "anonymous GET /api/studies/{study}/flow, with no token.",
                "anonymous GET /api/studies/{study}/flow, with an unknown token.",
                "committee GET /api/studies/{study}/flow, with a revoked token.",
                "monitor GET /api/studies/{study}/people.",
                "monitor the caller lacks the right to enter.",
            ],
            (await study.Items("audit/trail?type=access_refused&order=oldest")).Select(entry =>
                $"{((string)entry["actor"]).Split(' ')[0]} {((string)entry["sentence"]).Split(": ")[1]}"
            )
        );
        Assert.Contains(await server.Admin.Items("/api/audit/trail?type=access_refused"), entry =>
            (string)entry["sentence"] == "Access was refused: GET /audit."
        );
        Assert.Equal(0L, await server.SqlAsync("select count(*) from mt_streams where id like 'study/no-such%'"));
    }

    [Fact]
    public async Task Strangers_cannot_flood_the_store_and_their_tries_are_counted()
    {
        var study = await server.NewStudyAsync();
        server.Clock.Advance(TimeSpan.FromHours(2));
        for (var attempt = 0; attempt < RefusalLog.MostSignInsAnHour + 5; attempt++)
        {
            await server
                .As($"guess-{attempt}")
                .Get($"/api/studies/{study.Study}/participants/P{attempt}")
                .Refused(401, "authorization");
            Assert.True(
                (
                    await server
                        .Services.GetRequiredService<SignIn>()
                        .WithPasswordAsync($"{attempt}@ward.example", "a guess", "192.0.2.7")
                ).IsRefused
            );
        }

        server.Clock.Advance(TimeSpan.FromHours(1));

        var entries = await study.Items("audit/trail?type=access_refused");
        Assert.Equal(2, entries.Count);
        Assert.EndsWith(
            $"not logged: {RefusalLog.MostSignInsAnHour + 3}.",
            (string)entries[0]["sentence"],
            StringComparison.Ordinal
        );
        Assert.Equal(
            RefusalLog.MostSignInsAnHour,
            (await server.Admin.Items("/api/audit/trail?type=sign_in_failed")).Count
        );
        Assert.Contains(await server.Admin.Items("/api/audit/trail?actor=anonymous"), entry =>
            ((string)entry["sentence"]).EndsWith(
                "from 192.0.2.7. Earlier refusals of this caller that were not logged: 3.",
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public async Task Contact_details_and_links_are_in_their_participants_trail_by_id()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1", surgery: "2026-03-01");
        await study.Put("wording/vas/ko", "item,code,text\nq1,,Pain?", ("Content-Type", "text/csv")).Ok();
        await study.Put("participants/P1/contact", new { email = "p1@ward.example" }).Ok();
        await study.Post("participants/P1/links", new { visit = "preop", language = "ko" }).Ok();

        var told = (await study.Items("audit/trail?participant=P1&site=seoul"))
            .Select(entry => (string)entry["sentence"])
            .ToList();

        Assert.Contains("Contact details were recorded for P1.", told);
        Assert.Contains(told, sentence => sentence.Contains("was issued to P1 for", StringComparison.Ordinal));
    }
}
