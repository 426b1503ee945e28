using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Allocation;

[Collection<SharedServer>]
public sealed class RandomisationTests(TrialServer server)
{
    private static readonly object Why = new { reason = "A synthetic reason" };

    [Fact]
    public async Task Each_refusal_says_what_to_do_and_uses_no_slot()
    {
        var (manager, statistician) = await server.TrialAsync("method: list, strata: [sex]");
        await manager.Admit("first");
        await manager.Admit("second");
        await manager.Admit("blank", sex: null);
        await manager.Admit("left");
        await manager.Admit("corrected");
        await manager.Post("participants/left/withdrawal", new { date = "2026-02-02", reason = "lost" }).Ok();
        await manager.Post("participants/corrected/fields", new { fields = new { age = 15 }, reason = "Typo" }).Ok();
        await manager
            .Post(
                "participants",
                new
                {
                    id = "screened",
                    site = "seoul",
                    screenedOn = "2026-02-01",
                    fields = new { age = 30 },
                }
            )
            .Ok();
        async Task RefusedAsync(string id, string field, string code, string advice) =>
            Assert.Contains(advice, await manager.Randomise(id).Refused(409, field, code));

        await RefusedAsync("first", "study", "no-design", "statistician to upload the allocation list");
        await statistician.UploadList("arm,sex\nverumab,female\n").Ok();
        var events = await server.EventCountAsync();
        await RefusedAsync("blank", "fields.sex", "blank-stratum", "Record that field");
        await RefusedAsync("corrected", "participant", "not-eligible", "correct it");
        await RefusedAsync("screened", "participant", "not-enrolled", "enrol them");
        await RefusedAsync("left", "participant", "withdrawn", "reinstate them");
        await manager.Randomise("nobody").Refused(404, "participant");
        await manager.Post("participants/first/randomisation", new { arm = "placebo" }).Refused(422, "arm");
        await manager
            .Post("participants/first/randomisation", new { strata = new { sex = "male" } })
            .Refused(409, "strata");
        Assert.Equal(events, await server.EventCountAsync());

        var drawn = await manager.Randomise("first");
        Assert.Equal((201, 1, null), (drawn.Status, (int)drawn.Json["number"], drawn.Json["arm"]));
        await RefusedAsync("first", "participant", "already-randomised", "as number 1");
        await RefusedAsync("second", "study", "list-empty", "upload a longer list");
        await statistician
            .UploadList("arm,sex\nplacebo,female\nplacebo,female\n")
            .Refused(409, "file", "used-rows-changed");
        await statistician.UploadList("arm,sex\nplacebo,male\n").Refused(409, "file", "used-rows-changed");
        await statistician.UploadList("arm,sex\nverumab,female\nplacebo,female\n").Ok();
        Assert.Equal(2, (int)(await manager.Randomise("second").Ok())["number"]);
        Assert.Equal(["verumab", "placebo"], await statistician.Arms());
    }

    [Fact]
    public async Task A_design_is_checked_can_be_changed_until_it_is_used_and_never_shows_its_seed()
    {
        var (manager, statistician) = await server.TrialAsync();
        await manager.Admit("P1");
        Assert.Contains("set the design", await manager.Randomise("P1").Refused(409, "study", "no-design"));
        Assert.Contains(
            "multiple of 2",
            await statistician.Put("randomisation/design", """{"blockSizes":[4,5]}""").Refused(422, "blockSizes")
        );
        await statistician.Put("randomisation/design", """{"blockSizes":[]}""").Refused(422, "blockSizes");
        await statistician.Put("randomisation/design", new { probability = 0.8 }).Refused(422, "probability");
        await statistician.UploadList("arm,site\nplacebo,seoul\n").Refused(409, "design", "other-method");
        var digests = new[] { await statistician.SetBlocks(4, 6), await statistician.SetBlocks(4, 6) };
        Assert.NotEqual((string)digests[0]["digest"], (string)digests[1]["digest"]);

        await manager.Randomise("P1").Ok();

        await statistician.Put("randomisation/design", """{"blockSizes":[2]}""").Refused(409, "design", "design-fixed");
        var design = await statistician.Get("randomisation/design").Ok();
        Assert.Equal(("[4,6]", true), (design["blockSizes"].ToJsonString(), (bool)design["fixed"]));
        var seed = (string)
            await server.SqlAsync(
                $"select data ->> 'seed' from mt_events where stream_id = 'blind/{manager.Study}' and version = 2"
            );
        Assert.Matches("^[0-9a-f]{64}$", seed);
        foreach (var path in new[] { "randomisation/design", "audit/export", "audit/trail" })
        {
            Assert.DoesNotContain(seed, (await statistician.Get(path)).Text);
        }

        Assert.DoesNotContain("blind/", (await server.Admin.Get("/api/audit/export")).Text);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.49)]
    [InlineData(0.80001)]
    public async Task Minimisation_refuses_a_probability(double probability)
    {
        var (_, statistician) = await server.TrialAsync("method: minimisation");
        await statistician.Put("randomisation/design", new { probability }).Refused(422, "probability");
    }

    [Fact]
    public async Task Visits_count_from_it_and_neither_a_correction_nor_an_error_undoes_it()
    {
        var (manager, statistician) = await server.TrialAsync(
            "method: blocks, strata: [site, { field: age, cuts: [65] }], blinding: open"
        );
        await statistician.SetBlocks(2);
        await manager.Admit("P1", age: 65);
        Assert.Null((await manager.Form("P1", "day1", "vas"))["opens"]);

        var arm = (string)(await manager.Randomise("P1").Ok())["arm"];
        await manager.Post("participants/P1/fields", new { fields = new { age = 56 }, reason = "Typo" }).Ok();
        await manager.Post("participants/P1/randomisation/error", Why).Ok();
        await manager.Post("participants/P1/date-corrections", new { enrolledOn = "2026-03-01", reason = "Typo" }).Ok();

        Assert.Equal("2026-03-01T15:00:00Z", (string)(await manager.Form("P1", "day1", "vas"))["opens"]);
        var drawn = (await manager.Get("participants/P1").Ok())["randomisation"];
        Assert.Equal(
            (arm, ">=65", "<65", "A synthetic reason"),
            (
                (string)drawn["arm"],
                (string)drawn["strata"]["age"],
                (string)drawn["correctedStrata"]["age"],
                (string)drawn["error"]
            )
        );
        await manager.Randomise("P1").Refused(409, "participant", "already-randomised");
        Assert.Equal([arm], await (await server.GrantAsync(manager.Study, "coordinator", "seoul")).Arms());
        Assert.Empty(await (await server.GrantAsync(manager.Study, "coordinator", "busan")).Arms());
        Assert.Empty(await manager.Items("audit/trail?type=unblinded_read"));
    }

    [Fact]
    public async Task Another_systems_arm_is_recorded_by_an_unblinded_role_or_in_an_open_study_by_the_site()
    {
        var (manager, statistician) = await server.TrialAsync("method: external, blinding: double");
        var pharmacist = await server.GrantAsync(manager.Study, "pharmacist", "seoul");
        await manager.Admit("P1");
        await manager.Admit("P2", "busan");
        Task<Reply> Record(StudyApi who, string id, string arm = "verumab", string date = "2026-02-03") =>
            who.Post($"participants/{id}/randomisation", new { arm, date });

        await Record(manager, "P1").Refused(403, "authorization");
        await Record(pharmacist, "P2").Refused(404, "participant");
        await Record(pharmacist, "P1", arm: "other").Refused(422, "arm");
        await Record(pharmacist, "P1", date: null).Refused(422, "date");
        await Record(pharmacist, "P1", date: "2026-01-31").Refused(409, "date", "out-of-order");
        await Record(pharmacist, "P1", date: "2026-04-01").Refused(422, "date");
        Assert.Equal("2026-02-03", (string)(await Record(pharmacist, "P1").Ok())["randomisedAt"]);

        // They were randomised before they left, so they belong in their arm however late that is typed in.
        await manager.Post("participants/P2/withdrawal", new { date = "2026-02-10", reason = "lost" }).Ok();
        await Record(statistician, "P2", date: "2026-02-11").Refused(409, "participant", "withdrawn");
        await Record(statistician, "P2", "placebo").Ok();
        Assert.Equal(["verumab", "placebo"], await statistician.Arms());
        Assert.Equal(["verumab"], await pharmacist.Arms());
        await manager
            .Post("participants/P1/date-corrections", new { enrolledOn = "2026-02-04", reason = "Typo" })
            .Refused(409, "enrolledOn");

        var (open, _) = await server.TrialAsync("method: external, blinding: open");
        await open.Admit("P1");
        Assert.Equal("verumab", (string)(await Record(open, "P1").Ok())["arm"]);
    }

    [Fact]
    public async Task An_investigator_breaks_the_blind_under_a_lock_and_nothing_else_shows_the_arm()
    {
        var (manager, statistician) = await server.TrialAsync("method: list");
        var investigator = await server.GrantAsync(manager.Study, "investigator", "seoul");
        await statistician.UploadList("arm\nverumab\nverumab\n").Ok();
        await manager.Admit("P1");
        await manager.Admit("P2", "busan");
        await investigator.Post("participants/P1/unblinding", Why).Refused(409, "participant", "not-randomised");
        await manager.Randomise("P1").Ok();
        await manager.Randomise("P2").Ok();
        await manager.Post("unblinding", Why).Refused(409, "study", "not-locked");
        await manager.Post("participants/P1/lock", Why).Ok();
        await manager.Post("lock", Why).Ok();

        await investigator.Post("participants/P1/unblinding", new { reason = " " }).Refused(422, "reason");
        await investigator.Post("participants/P2/unblinding", Why).Refused(404, "participant");
        for (var time = 0; time < 2; time++)
        {
            Assert.Equal("verumab", (string)(await investigator.Post("participants/P1/unblinding", Why).Ok())["arm"]);
        }

        var deviation = Assert.Single(await manager.Items("deviations"));
        Assert.Equal(("unblinded", "major"), ((string)deviation["kind"], (string)deviation["severity"]));
        Assert.Equal(2, (await manager.Items("audit/trail?type=participant_unblinded")).Count);
        foreach (var path in new[] { "participants/P1", "participants/P1/history", "audit/trail" })
        {
            Assert.DoesNotContain("verumab", (await investigator.Get(path)).Text, StringComparison.OrdinalIgnoreCase);
        }
    }

    [Fact]
    public async Task Unblinding_the_study_shows_the_arms_of_the_past_too_and_ends_allocation_for_good()
    {
        var (manager, statistician) = await server.TrialAsync("method: list");
        await statistician.UploadList("arm\nverumab\nplacebo\n").Ok();
        await manager.Admit("P1");
        await manager.Admit("P2");
        await manager.Randomise("P1").Ok();
        await manager.Post("cuts", new { name = "interim" }).Ok();
        async Task<string> ArmAsync(StudyApi reader) =>
            (string)(await reader.Get("participants/P1?asOf=interim").Ok())["randomisation"]["arm"];
        Assert.Equal((null, "verumab"), (await ArmAsync(manager), await ArmAsync(statistician)));
        var read = Assert.Single(await manager.Items("audit/trail?type=unblinded_read"));
        Assert.StartsWith("statistician", (string)read["actor"]);

        await manager.LockAndUnblind();
        await manager.Post("unlock", Why).Ok();

        Assert.Equal("verumab", await ArmAsync(manager));
        Assert.True((bool)(await manager.Get($"/api/studies/{manager.Study}").Ok())["unblinded"]);
        await manager.Randomise("P2").Refused(409, "study", "unblinded");
        await statistician.UploadList("arm\nverumab\n").Refused(409, "study", "unblinded");
    }

    [Fact]
    public async Task A_retry_with_the_same_key_gets_the_first_answer()
    {
        var (manager, statistician) = await server.TrialAsync();
        await statistician.SetBlocks(4);
        await manager.Admit("P1");

        var replies = await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(_ => manager.Post("participants/P1/randomisation", new { }, ("Idempotency-Key", "once")))
        );

        Assert.Equal(201, Assert.Single(replies.Select(reply => (reply.Status, reply.Text)).Distinct()).Status);
        Assert.Single(await statistician.Arms());
    }
}
