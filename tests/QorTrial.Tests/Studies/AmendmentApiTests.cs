using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Views;
using QorTrial.Tests.Support;
using QorTrial.Web.Hosting;

namespace QorTrial.Tests.Studies;

/// <summary>Surgery on 20 February puts day 3 on the 23rd, and it is 1 March.</summary>
public sealed class AmendmentApiTests(TrialServer server) : IClassFixture<TrialServer>
{
    private const string Surgery = "2026-02-20";
    private static readonly object Adoption = new
    {
        site = "seoul",
        version = 2,
        from = "2026-02-21",
    };

    [Fact]
    public async Task A_preview_stores_nothing_and_the_adoption_does_what_it_showed_at_that_site_only()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("S1", "seoul", Surgery);
        await study.Enrol("J1", "jeonju", Surgery);
        var events = await server.EventCountAsync();

        var preview = await study
            .Post(
                "amendments/preview",
                new
                {
                    protocol = Wider(study),
                    site = "seoul",
                    from = "2026-02-21",
                }
            )
            .Ok();

        Assert.Equal(events, await server.EventCountAsync());
        var effect = Assert.Single(preview["participants"].AsArray());
        Assert.Equal(
            ("S1", "day3-am"),
            ((string)effect["id"], (string)Assert.Single(effect["retracted"].AsArray())["visit"])
        );
        Assert.Equal(
            ("missed", "open"),
            ((string)effect["forms"][0]["old"]["status"], (string)effect["forms"][0]["new"]["status"])
        );

        await study.Post("amendments", new { reason = "More time", protocol = Wider(study) }).Ok();
        await study
            .Post("amendments", new { reason = "More time", protocol = Wider(study) })
            .Refused(409, "protocol", "unchanged-protocol");
        Assert.Equal(2, (await study.Deviations("?visit=day3-am")).Count);
        await study
            .Post(
                "adoptions",
                new
                {
                    site = "seoul",
                    version = 2,
                    from = "2026-03-02",
                }
            )
            .Refused(422, "from");
        await study.Post("adoptions", Adoption).Ok();

        Assert.Equal(["J1 day3-am missed"], await study.Deviations("?visit=day3-am"));
        Assert.Equal(
            (string)effect["forms"][0]["new"]["closes"],
            (string)(await study.Form("S1", "day3-am"))["closes"]
        );
        Assert.Equal("2026-02-21", (string)(await study.Items("amendments"))[1]["adoptions"][0]["from"]);
        Assert.Equal(
            2,
            (int)
                (await study.Post("participants/S1/consents", new { consentedOn = "2026-02-22" }).Ok())["consents"][1][
                    "protocolVersion"
                ]
        );
        await study
            .Post(
                "adoptions",
                new
                {
                    site = "seoul",
                    version = 2,
                    from = "2026-02-22",
                }
            )
            .Refused(409, "version", "already-adopted");

        await server.AdvanceToAsync("2026-03-06T03:00:00Z");
        Assert.Equal(["J1 day3-am missed", "S1 day3-am missed"], await study.Deviations("?visit=day3-am"));
        Assert.True((bool)(await study.Get("audit/verification").Ok())["valid"]);
    }

    [Fact]
    public async Task A_sweep_that_breaks_off_is_finished_with_no_request()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("S1", "seoul", Surgery);
        await study.Post("amendments", new { reason = "More time", protocol = Wider(study) }).Ok();
        await server.SqlAsync(
            "alter table mt_events add constraint broken check (type <> 'amendment_applied') not valid"
        );

        Assert.Equal(500, (await study.Post("adoptions", Adoption)).Status);
        await server.StopAsync();
        await server.SqlAsync("alter table mt_events drop constraint broken");
        await server.StartAsync();
        await server.AdvanceToAsync("2026-03-01T03:01:00Z");

        Assert.Empty(await study.Deviations("?visit=day3-am"));
    }

    [Fact]
    public async Task Data_is_orphaned_neither_by_publishing_nor_by_a_later_adoption()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("S1", "seoul", Surgery);
        string Without(string text) => StudyApi.Protocol(study.Study).Replace(text, "", StringComparison.Ordinal);
        var seoul = StudyApi
            .Protocol(study.Study)
            .Split('\n')
            .Single(line => line.Contains("id: seoul", StringComparison.Ordinal));

        await study
            .Post("amendments", new { reason = "Closed", protocol = Without(seoul) })
            .Refused(409, "sites", "would-orphan-data");
        await study
            .Post("amendments/preview", new { protocol = Without(seoul) })
            .Refused(409, "sites", "would-orphan-data");
        await study
            .Post("amendments", new { reason = "Wrong file", protocol = StudyApi.Protocol("another") })
            .Refused(422, "id");
        await study.Post("amendments", new { reason = "Shorter", protocol = Without("sf36v2, ") }).Ok();
        await study
            .Post(
                "participants/S1/submissions",
                new
                {
                    visit = "preop",
                    instrument = "sf36v2",
                    completedAt = "2026-02-19",
                    answers = new { q1 = 1 },
                }
            )
            .Ok();

        Assert.Contains(
            "drops sf36v2 from the visit preop",
            await study.Post("adoptions", Adoption).Refused(409, "visits", "would-orphan-data"),
            StringComparison.Ordinal
        );
        await study
            .Post(
                "adoptions",
                new
                {
                    site = "jeonju",
                    version = 2,
                    from = "2026-02-21",
                }
            )
            .Ok();
    }

    [Fact]
    public async Task After_a_move_to_an_added_site_the_old_one_keeps_its_forms_and_deviations_but_not_the_participant()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("S1", "seoul", Surgery);
        await study.Submit("S1", "preop", "2026-02-19").Ok();
        var protocol = StudyApi
            .Protocol(study.Study)
            .Replace("\nsites:", "\nsites:\n  - { id: busan, timeZone: Asia/Seoul }", StringComparison.Ordinal);
        await study.Post("amendments", new { reason = "A new site", protocol }).Ok();
        var (seoul, busan) = (
            await server.GrantAsync(study.Study, "coordinator", "seoul"),
            await server.GrantAsync(study.Study, "coordinator", "busan")
        );
        var move = new
        {
            site = "busan",
            date = "2026-02-25",
            reason = "Moved house",
        };

        await seoul.Post("participants/S1/moves", move).Refused(403, "site");
        await busan.Post("participants/S1/moves", move).Refused(404, "participant");
        Assert.Equal(2, (int)(await study.Post("participants/S1/moves", move).Ok())["protocolVersion"]);
        await busan.Submit("S1", "month1", "2026-02-28").Ok();

        await seoul.Get("participants/S1").Refused(404, "participant");
        Assert.Equal(
            ("preop", "month1"),
            (
                (string)Assert.Single(await seoul.Items("scores"))["visit"],
                (string)Assert.Single(await busan.Items("scores"))["visit"]
            )
        );
        Assert.Equal(
            (0, 1),
            ((int)(await seoul.Get("flow").Ok())["enrolled"], (int)(await busan.Get("flow").Ok())["enrolled"])
        );
        var resolution = new { cause = "Packing", action = "None" };
        await seoul
            .Post($"deviations/{(await busan.Items("deviations"))[0]["id"]}/resolution", resolution)
            .Refused(404, "deviation");
        await seoul.Post($"deviations/{(await seoul.Items("deviations"))[0]["id"]}/resolution", resolution).Ok();
        Assert.Equal(
            "Packing",
            (string)Assert.Single(await seoul.Items("deviations?state=resolved"))["resolution"]["cause"]
        );
    }

    [Fact]
    public async Task A_write_follows_an_id_that_has_passed_to_someone_else()
    {
        var study = await server.NewStudyAsync();
        Task<Reply> Measure(string id, int height) =>
            study.Post($"participants/{id}/fields", new { fields = new { height }, reason = "Measured" });
        await study.Enrol("A", "seoul");
        await study.Enrol("B", "jeonju");

        await study.Post("participants/A/id-corrections", new { id = "C", reason = "Mistyped" }).Ok();
        await study.Post("participants/B/id-corrections", new { id = "A", reason = "Mistyped" }).Ok();

        Assert.Equal("jeonju", (string)(await Measure("A", 170).Ok())["site"]);
        await Measure("B", 160).Refused(404, "participant");
        Assert.Null((await study.Get("participants/C").Ok())["fields"]["height"]);
    }

    [Fact]
    public async Task Ids_can_be_swapped_and_the_keys_still_rebuild()
    {
        var study = await server.NewStudyAsync();
        Task<Reply> Rename(string from, string to) =>
            study.Post($"participants/{from}/id-corrections", new { id = to, reason = "Swapped" });
        await study.Enrol("A", "seoul");
        await study.Enrol("B", "jeonju");

        await Rename("A", " b").Refused(409, "id", "duplicate-participant");
        foreach (var (from, to) in new[] { ("A", "spare"), ("B", "a"), ("a", "A"), ("spare", "B") })
        {
            await Rename(from, to).Ok();
        }

        await server.StopAsync();
        await using (
            var maintenance = TrialHost
                .CreateBuilder(new Application.StoreSettings(server.ConnectionString, OnlyNode: true))
                .Build()
        )
        {
            await Eventually.HoldsAsync("the rebuild is allowed", async () =>
                !(await maintenance.Services.GetRequiredService<ProjectionRebuild>().RunAsync(default)).IsRefused
            );
        }

        await server.StartAsync();
        Assert.Equal(
            ["A jeonju", "B seoul"],
            (await study.Items("participants")).Select(item => $"{item["id"]} {item["site"]}")
        );
        Assert.Equal("seoul", (string)(await study.Get("participants/b").Ok())["site"]);
        await study.Get("participants/spare").Refused(404, "participant");
    }

    private static string Wider(StudyApi study) =>
        StudyApi
            .Protocol(study.Study)
            .Replace("    severity: major", "    window: { late: 10 }", StringComparison.Ordinal);
}
