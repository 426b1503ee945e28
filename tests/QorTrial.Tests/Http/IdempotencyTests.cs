using QorTrial.Tests.Support;

namespace QorTrial.Tests.Http;

[Collection<SharedServer>]
public sealed class IdempotencyTests(TrialServer server)
{
    /// <summary>Without a key, each sending of this would be stored.</summary>
    internal static Task<Reply> Repeat(StudyApi caller, string key, int pain = 3, string id = "P1") =>
        caller.Post(
            $"participants/{id}/submissions",
            new
            {
                visit = "preop",
                instrument = "vas",
                completedAt = "2026-02-19",
                repeatReason = "Again",
                answers = new { q1 = pain },
            },
            ("Idempotency-Key", key)
        );

    [Fact]
    public async Task A_key_gives_its_first_answer_to_concurrent_duplicates_and_after_a_restart()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1");
        var events = await server.EventCountAsync();

        var replies = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Repeat(study, "k")));
        await server.StopAsync();
        await server.StartAsync();

        Assert.All([.. replies, await Repeat(study, "k")], reply =>
            Assert.Equal((201, replies[0].Text), (reply.Status, reply.Text))
        );
        Assert.Equal(events + 1, await server.EventCountAsync());
    }

    [Fact]
    public async Task A_key_belongs_to_one_caller_and_one_accepted_request()
    {
        var study = await server.NewStudyAsync();
        await Repeat(study, "k").Refused(404, "participant");
        await study.Enrol("P1");

        var first = await Repeat(study, "k").Ok();

        await Repeat(study, "k", pain: 4).Refused(422, "Idempotency-Key", "idempotency-key-reused");
        await Repeat(study, "k", id: "P2").Refused(422, "Idempotency-Key", "idempotency-key-reused");
        await Repeat(study, new string('k', 256)).Refused(422, "Idempotency-Key", "invalid");
        Assert.NotEqual(
            (string)first["id"],
            (string)(await Repeat(await server.GrantAsync(study.Study, "manager"), "k").Ok())["id"]
        );
    }
}
