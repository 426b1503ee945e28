using System.Text.Json.Nodes;
using Npgsql;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Http;

[Collection<SharedServer>]
public sealed class ReadTests(TrialServer server)
{
    private const string OneVisit = """
        id: small
        title: One visit
        sites:
          - { id: seoul, name: Seoul, timeZone: Asia/Seoul }
          - { id: jeonju, name: Jeonju, timeZone: Asia/Seoul }
        fields:
          age: { type: integer }
          asa: { type: integer }
          electiveGeneralAnesthesia: { type: boolean }
          readsKorean: { type: boolean }
          cognitiveImpairment: { type: boolean }
          severeIllness: { type: boolean }
          substanceAbuse: { type: boolean }
          willing: { type: boolean }
        eligibility:
          - { id: age, text: Adult, field: age, min: 18 }
        milestones: [surgery]
        entryGraceDays: 2
        visits:
          - { id: day3, anchor: surgery, day: 3, instruments: [qor40] }
        withdrawalReasons:
          - { id: lost, text: Lost }
        """;

    [Fact]
    public async Task Writes_answer_with_the_fixed_names()
    {
        var study = await server.NewStudyAsync(OneVisit);
        Has("""{"id":"X","status":"excluded","failedCriteria":["age"]}""", await study.Screen("X", age: 17).Ok());
        Has("""{"id":"X","status":"eligible","failedCriteria":[]}""", await study.Screen("x").Ok());
        await study.Enrol("P1", surgery: "2026-02-10");

        var submitted = await study.Submit("P1", "day3", "2026-02-13T09:00").Ok();
        var corrected = await study
            .Post(
                "participants/P1/corrections",
                new
                {
                    visit = "day3",
                    instrument = "qor40",
                    reason = "Misread",
                    answers = new { q1 = 5 },
                }
            )
            .Ok();

        Assert.Equal(
            ("onTime", 120, 122),
            ((string)submitted["status"], (int)submitted["scores"]["total"], (int)corrected["scores"]["total"])
        );
        Assert.Equal((string)submitted["id"], (string)corrected["id"]);
        Has("""{"id":"P1","site":"seoul","status":"completed"}""", await study.Get("participants/p1").Ok());
        Has(
            """{"status":"onTime","opens":"2026-02-12T15:00:00Z","closes":"2026-02-13T15:00:00Z"}""",
            await study.Form("P1", "day3")
        );
        var history = await study.Items("participants/P1/history?limit=2");
        Assert.Equal(Enumerable.Range(1, 8), history.Select(entry => (int)entry["version"]));
        Assert.All(["sequence", "stream", "type", "actor", "recordedAt", "data", "hash"], name =>
            Assert.NotNull(history[0][name])
        );
    }

    [Fact]
    public async Task A_manager_reads_the_whole_cohort()
    {
        var study = await CohortAsync();

        Has(
            """
            {"screened":8,"excluded":1,"eligible":1,"enrolled":6,"active":1,"withdrawn":1,"completed":3,"incomplete":1,
             "excludedBy":{"age":1},"withdrawnBy":{"lost":1},"completionRate":0.5,"recruitmentRate":0.75,"stale":null}
            """,
            await study.Get("flow").Ok()
        );
        var completion = await study.Get("completion").Ok();
        Has(
            """{"received":3,"onTime":1,"early":1,"late":1,"missed":1,"expected":4,"completionRate":0.75,"onTimeRate":0.25,"availableRate":0.5}""",
            completion["total"]
        );
        Has("""{"site":"jeonju","visit":"day3","instrument":"qor40","received":1,"missed":1}""", completion["rows"][1]);
        var total = (await study.Items("scores/summary")).Single(item => (string)item["scale"] == "total");
        Has("""{"visit":"day3","instrument":"qor40","n":3,"mean":120,"sd":4}""", total);

        var scores = await study.Items("scores?limit=2&visit=day3&instrument=qor40");
        Assert.Equal(
            ["A 116", "B 120", "C 124"],
            scores.Select(item => $"{item["participant"]} {item["scores"]["total"]}")
        );
        Has(
            """{"site":"seoul","visit":"day3","instrument":"qor40","completedAt":"2026-02-13T00:00:00Z","status":"onTime"}""",
            scores[0]
        );
        Assert.Equal(["B day3 late", "C day3 early", "D day3 missed"], await study.Deviations("?limit=1"));
        Has(
            """{"participant":"B","site":"seoul","severity":"minor","state":"open","instruments":["qor40"]}""",
            Assert.Single(await study.Items("deviations?kind=late&instrument=qor40"))
        );
        Assert.Equal(
            ["A day3 missed", "B day3 missed", "C day3 missed", "E day3 missed"],
            await study.Deviations("?state=retracted")
        );
        Assert.Empty(await study.Deviations("?severity=major"));
        Assert.Equal("G", (string)Assert.Single(await study.Items("participants?status=excluded"))["id"]);
    }

    [Fact]
    public async Task A_site_sees_what_the_manager_sees_for_that_site_and_no_more()
    {
        var study = await CohortAsync();
        var coordinator = await server.GrantAsync(study.Study, "coordinator", "jeonju");

        foreach (
            var read in new[]
            {
                "participants",
                "flow",
                "completion",
                "scores",
                "scores/summary",
                "deviations",
                "worklist",
            }
        )
        {
            var seen = (await coordinator.Get(read).Ok()).ToJsonString();
            Assert.Equal((await study.Get($"{read}?site=jeonju").Ok()).ToJsonString(), seen);
            Assert.NotEqual((await study.Get(read).Ok()).ToJsonString(), seen);
            Assert.DoesNotContain("seoul", seen, StringComparison.Ordinal);
            await coordinator.Get($"{read}?site=seoul").Refused(403, "site");
        }

        Has("""{"screened":2,"completed":1,"incomplete":1,"excludedBy":{}}""", await coordinator.Get("flow").Ok());
        Has(
            """{"n":1,"mean":124,"sd":null}""",
            (await coordinator.Items("scores/summary")).Single(item => (string)item["scale"] == "total")
        );
    }

    [Fact]
    public async Task The_worklist_gives_what_is_due_by_deadline()
    {
        var study = await server.NewStudyAsync(OneVisit);
        foreach (
            var (id, surgery) in new[]
            {
                ("soon", "2026-03-01"),
                ("open", "2026-02-26"),
                ("overdue", "2026-02-25"),
                ("missed", "2026-02-10"),
                ("done", "2026-02-26"),
            }
        )
        {
            await study.Enrol(id, surgery: surgery);
        }

        await study.Submit("done", "day3", "2026-03-01").Ok();
        foreach (var (id, date) in new[] { ("unconfirmed", "2026-02-20"), ("later", "2026-03-20") })
        {
            await study.Enrol(id);
            await study.Put($"participants/{id}/milestones/surgery", new { date, planned = true }).Ok();
        }

        async Task<IEnumerable<string>> Due(string query) =>
            (await study.Items($"worklist?{query}")).Select(item =>
                $"{item["participant"]} {item["kind"]} {item["status"]}"
            );
        string[] now = ["unconfirmed confirmMilestone overdue", "overdue form overdue", "open form open"];
        Assert.Equal(now, await Due("days=0"));
        Assert.Equal([.. now, "soon form upcoming"], await Due("limit=1"));
        Assert.Equal([.. now[1..], "soon form upcoming", "later form upcoming"], await Due("days=30&visit=day3"));
    }

    [Fact]
    public async Task Reads_say_when_they_are_stale_and_otherwise_reflect_every_write()
    {
        var study = await server.NewStudyAsync();
        for (var screened = 1; screened <= 5; screened++)
        {
            await study.Screen($"P{screened}").Ok();
            Has($$"""{"screened":{{screened}},"stale":null}""", await study.Get("flow").Ok());
        }

        await using (var blocker = new NpgsqlConnection(server.ConnectionString + ";Pooling=false"))
        {
            await blocker.OpenAsync(TestContext.Current.CancellationToken);
            await using var hold = new NpgsqlCommand("begin; lock mt_event_progression in exclusive mode", blocker);
            await hold.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);
            await study.Screen("P6").Ok();

            var replies = await Task.WhenAll(
                study.Get("flow"),
                study.Get("participants"),
                study.Get("/health/ready"),
                study.Get("/health/live"),
                study.Get("participants/P6")
            );
            Has("""{"screened":5,"stale":true}""", replies[0].Json);
            Has("""{"stale":true}""", replies[1].Json);
            Assert.Equal(("Degraded", "Healthy", 200), (replies[2].Text, replies[3].Text, replies[4].Status));
        }

        await Eventually.HoldsAsync("the views catch up", async () => (await study.Get("flow").Ok())["stale"] is null);
        Has("""{"screened":6}""", await study.Get("flow").Ok());
    }

    private static void Has(string expected, JsonNode actual) =>
        Assert.All(JsonNode.Parse(expected).AsObject(), member =>
            Assert.True(
                JsonNode.DeepEquals(member.Value, actual[member.Key]),
                $"{member.Key} should be {member.Value} in {actual.ToJsonString()}"
            )
        );

    /// <summary>One person in each status, and one form in each timing.</summary>
    private async Task<StudyApi> CohortAsync()
    {
        var study = await server.NewStudyAsync(OneVisit);
        foreach (
            var (id, site, completedAt, first) in new[]
            {
                ("A", "seoul", "2026-02-13T09:00", 1),
                ("B", "seoul", "2026-02-14", 3),
                ("C", "jeonju", "2026-02-12", 5),
            }
        )
        {
            var answers = StudyApi.Answers(40, 3);
            answers["q1"] = answers["q2"] = first;
            await study.Enrol(id, site, "2026-02-10");
            await study
                .Post(
                    $"participants/{id}/submissions",
                    new
                    {
                        visit = "day3",
                        instrument = "qor40",
                        completedAt,
                        answers,
                    }
                )
                .Ok();
        }

        await study.Enrol("D", "jeonju", "2026-02-10");
        await study.Enrol("E", surgery: "2026-02-10");
        await study.Post("participants/E/withdrawal", new { date = "2026-02-11", reason = "lost" }).Ok();
        await study.Enrol("F", surgery: "2026-02-26");
        await study.Screen("G", age: 17).Ok();
        await study.Screen("H").Ok();
        return study;
    }
}
