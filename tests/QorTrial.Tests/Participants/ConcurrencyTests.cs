using QorTrial.Tests.Allocation;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Participants;

public sealed class ConcurrencyTests(TwoNodes nodes) : IClassFixture<TwoNodes>
{
    [Fact]
    public async Task Two_nodes_that_screen_one_id_store_one_person_and_log_no_id()
    {
        var study = await nodes.First.NewStudyAsync();

        var replies = await nodes.CollideAsync(study, (caller, node) =>
            caller.Screen(node == 0 ? "private-id" : " PRIVATE-ID")
        );

        Assert.Equal([201, 409], replies.Select(reply => reply.Status).Order());
        Assert.Equal("duplicate-participant", (string)replies.Single(reply => reply.Status == 409).Json["code"]);
        Assert.Single(await study.Items("participants/private-id/history"));
        Assert.DoesNotContain(nodes.Log, line => line.Contains("private-id", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task A_randomisation_that_meets_another_write_is_decided_again_and_uses_one_slot()
    {
        var (manager, statistician) = await nodes.First.TrialAsync("method: list");
        await statistician.UploadList("arm\n" + string.Concat(Enumerable.Repeat("verumab\nplacebo\n", 2))).Ok();

        // Which of the two loses is a matter of chance, so each side has the first start twice.
        foreach (var round in Enumerable.Range(0, 4))
        {
            await manager.Admit($"P{round}");
            var replies = await nodes.CollideAsync(manager, (caller, node) =>
                node == round % 2
                    ? caller.Randomise($"P{round}")
                    : caller.Post($"participants/P{round}/fields", new { fields = new { smoker = true } })
            );
            Assert.Equal([200, 201], replies.Select(reply => reply.Status).Order());
        }

        Assert.Equal(["verumab", "placebo", "verumab", "placebo"], await statistician.Arms());
        Assert.DoesNotContain(nodes.Log, line => line.Contains("verumab", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task Two_nodes_that_correct_two_ids_to_one_give_it_to_one_person()
    {
        var study = await nodes.First.NewStudyAsync();
        await study.Enrol("P0");
        await study.Enrol("P1");

        var replies = await nodes.CollideAsync(study, (caller, node) =>
            caller.Post($"participants/P{node}/id-corrections", new { id = "private-id", reason = "Mistyped" })
        );

        Assert.Equal([200, 409], replies.Select(reply => reply.Status).Order());
        await study.Get($"participants/P{Array.FindIndex(replies, reply => reply.Status == 409)}").Ok();
        Assert.DoesNotContain(nodes.Log, line => line.Contains("private-id", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task A_request_that_is_retried_sets_its_timers_once_and_logs_no_trial_data()
    {
        var study = await nodes.First.NewStudyAsync();
        await study.Enrol("alone");
        await study.Enrol("private-id");
        var surgery = new { date = "2026-03-01", reason = "private-reason" };
        async Task<long> Timers() =>
            (long)
                await nodes.First.SqlAsync(
                    "select count(*) from wolverine.wolverine_incoming_envelopes where status = 'Scheduled' and message_type = 'participant-due'"
                );
        var before = await Timers();
        await study.Put("participants/alone/milestones/surgery", surgery).Ok();
        var each = await Timers() - before;

        var replies = await nodes.CollideAsync(study, (caller, _) =>
            caller.Put("participants/private-id/milestones/surgery", surgery)
        );

        Assert.All(replies, reply => Assert.Equal(200, reply.Status));
        Assert.Equal((3, before + 6), (each, await Timers()));
        Assert.Equal(
            (await study.Items("participants/alone/history")).Count,
            (await study.Items("participants/private-id/history")).Count
        );
        Assert.DoesNotContain(nodes.Log, line => line.Contains("private-", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task One_key_sent_to_both_nodes_is_stored_once()
    {
        var study = await nodes.First.NewStudyAsync();
        await study.Enrol("P1");
        var events = (await study.Items("participants/P1/history")).Count;

        var replies = await nodes.CollideAsync(study, (caller, _) => IdempotencyTests.Repeat(caller, "k"));

        Assert.All(replies, reply => Assert.Equal((201, replies[0].Text), (reply.Status, reply.Text)));
        Assert.Equal(events + 1, (await study.Items("participants/P1/history")).Count);
    }

    [Fact]
    public async Task Concurrent_writes_to_one_participant_lose_nothing_and_store_nothing_twice()
    {
        var study = await nodes.First.NewStudyAsync();
        StudyApi[] callers = [study, nodes.OnSecond(study)];
        var screenings = await Task.WhenAll(Enumerable.Range(0, 8).Select(turn => callers[turn % 2].Screen("P1")));
        await study
            .Post("participants/P1/enrollment", new { consentedOn = "2026-02-01", enrolledOn = "2026-02-01" })
            .Ok();
        var submissions = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(turn => callers[turn % 2].Submit("P1", "preop", "2026-02-19"))
        );

        await Task.WhenAll(
            Enumerable
                .Range(1, 18)
                .Select(item =>
                    callers[item % 2]
                        .Post(
                            "participants/P1/corrections",
                            new
                            {
                                visit = "preop",
                                instrument = "qor40",
                                reason = "Misread",
                                answers = new Dictionary<string, int> { [$"q{item}"] = 4 },
                            }
                        )
                        .Ok()
                )
        );

        Assert.All([screenings, submissions], replies =>
            Assert.Equal([201, .. Enumerable.Repeat(409, 7)], replies.Select(reply => reply.Status).Order())
        );
        Assert.Equal(
            18,
            (await study.Form("P1", "preop"))["answers"].AsObject().Count(answer => (int)answer.Value == 4)
        );
        Assert.Equal(4 + 18, (await study.Items("participants/P1/history")).Count);
        Assert.True((bool)(await study.Get("audit/verification").Ok())["valid"]);
    }

    [Fact]
    public async Task A_statement_that_fails_is_logged_without_its_values()
    {
        var study = await nodes.First.NewStudyAsync();
        await nodes.First.SqlAsync(
            "alter table mt_doc_participant_key add constraint made_to_fail check (false) not valid"
        );

        var reply = await study.Screen("private-id");

        await nodes.First.SqlAsync("alter table mt_doc_participant_key drop constraint made_to_fail");
        Assert.Equal("server-error", (string)reply.Json["code"]);
        Assert.Contains(nodes.Log, line => line.Contains("made_to_fail", StringComparison.Ordinal));
        Assert.DoesNotContain(nodes.Log, line => line.Contains("private-id", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task A_revocation_reaches_the_other_node()
    {
        var account = await nodes
            .First.Admin.Post(
                "/api/service-accounts",
                new { name = "leaver", grants = new[] { new { role = "admin" } } }
            )
            .Ok();
        var leaver = nodes.Second.As((string)account["token"]);
        await leaver.Get("/api/me").Ok();

        await nodes.First.Admin.Post($"/api/service-accounts/{account["id"]}/revocation", new { reason = "Left" }).Ok();

        await Eventually.HoldsAsync("the other node refuses the token", async () =>
            (await leaver.Get("/api/me")).Status == 401
        );
    }
}
