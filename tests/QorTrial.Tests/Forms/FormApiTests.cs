using System.Text.Json;
using System.Text.Json.Nodes;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Testing;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Forms;

/// <summary>
/// Forms, logs and identifying items through the API and the database. The rules have tests of their own.
/// </summary>
public sealed class FormApiTests(TrialServer server) : IClassFixture<TrialServer>
{
    private const string P = "participants/a";

    [Fact]
    public async Task A_form_reads_back_as_it_was_given_with_its_reasons_occurrence_and_calculations()
    {
        const string Answers =
            """{"weight":81.5,"height":180,"smokes":false,"symptoms":[],"remarks":"=1\n<b>한</b>"}""";
        var study = await EnrolledAsync();
        Assert.Equal(
            25.2m,
            (decimal)
                (await SubmitAsync(study, "baseline", "vitals", Answers, ",\"missing\":{\"sbp\":\"device\"}").Ok())[
                    "scores"
                ]["bmi"]
        );
        Assert.Equal(
            "received",
            (string)
                (await SubmitAsync(study, "extra", "vitals", """{"weight":97.2}""", ",\"occurrence\":2").Ok())["status"]
        );

        var view = await study.Get(P).Ok();
        var (baseline, extra) = (await study.Form("a", "baseline", "vitals"), await study.Form("a", "extra", "vitals"));
        AssertJson(Answers, baseline["answers"]);
        AssertJson("""{"sbp":"device"}""", baseline["missing"]);
        Assert.Equal(
            (false, 2, 30m),
            (baseline.AsObject().ContainsKey("occurrence"), (int)extra["occurrence"], (decimal)extra["scores"]["bmi"])
        );
        Assert.Equal(81.5m, view.Deserialize<ParticipantView>(TrialJson.Options).Forms[1].Answers["weight"]);
        Assert.Equal(1, (int)(await study.Get("completion").Ok())["total"]["received"]);
        Assert.Equal(
            ["baseline", "extra"],
            (await study.Items("scores?instrument=vitals")).Select(item => (string)item["visit"])
        );
    }

    [Fact]
    public async Task A_refused_form_lists_every_fault_and_stores_nothing()
    {
        var study = await EnrolledAsync();
        var before = (await study.Items($"{P}/history")).Count;
        var reply = await SubmitAsync(study, "baseline", "vitals", """{"weight":"heavy","bmi":20,"symptoms":["Z"]}""");
        Assert.Equal(422, reply.Status);
        Assert.Equal(
            ["answers.weight", "answers.bmi", "answers.symptoms"],
            reply.Json["errors"].AsObject().Select(error => error.Key)
        );
        await SubmitAsync(study, "baseline", "vitals", """{"symptoms":[1]}""").Refused(422, "answers.symptoms");
        await SubmitAsync(study, "baseline", "contact", """{"phone":{"digest":"00"}}""").Refused(422, "answers.phone");
        Assert.Equal(before, (await study.Items($"{P}/history")).Count);
    }

    [Fact]
    public async Task A_log_takes_rows_corrections_and_voids_and_has_a_past()
    {
        const string Log = $"{P}/logs/medications";
        var study = await EnrolledAsync();
        var first = await study.Post(Log, """{"answers":{"started":"2024-03"}}""");
        Assert.Equal((201, 1), (first.Status, (int)first.Json["number"]));
        var query = Assert.Single(await study.Items("queries?instrument=medications"));
        Assert.Equal(
            "true required drug 1 open",
            $"{query["automatic"]} {query["check"]} {query["item"]} {query["occurrence"]} {query["state"]}"
        );
        var then = (long)(await study.Items($"{P}/history"))[^1]["sequence"];

        await study.Post($"{Log}/1/corrections", """{"reason":"Asked","missing":{"drug":"unknown"}}""").Ok();
        await study.Post(Log, """{"answers":{"drug":"Second"}}""").Ok();
        await study.Post($"{Log}/2/voids", """{"reason":"Wrong person"}""").Ok();
        await study.Post(Log, """{"answers":{"drug":"Third"}}""").Ok();
        AssertJson(
            """
            [{"number":1,"answers":{"started":"2024-03"},"missing":{"drug":"unknown"},"scores":{}},
             {"number":3,"answers":{"drug":"Third"},"missing":{},"scores":{}}]
            """,
            JsonSerializer.SerializeToNode(await study.Items($"{Log}?limit=1"))
        );
        Assert.Equal("closed", (string)Assert.Single(await study.Items("queries"))["state"]);
        AssertJson("{}", Assert.Single(await study.Items($"{Log}?asOf={then}"))["missing"]);
        await study
            .Post($"{Log}/2/corrections", """{"reason":"Asked","answers":{"drug":"X"}}""")
            .Refused(404, "number");
        await study.Post($"{Log}/two/voids", """{"reason":"Asked"}""").Refused(404, "number");
        await study.Get($"{P}/logs/vitals").Refused(404, "form");
        await (await server.GrantAsync(study.Study, "coordinator", "seoul")).Get(Log).Refused(404, "participant");

        var trail = (await study.Get("audit/trail").Ok()).ToJsonString();
        Assert.Contains("Row 2 of the Medications log was voided.", trail, StringComparison.Ordinal);
        Assert.Contains(
            "raised automatically (required) about item drug of row 1 of the Medications log.",
            trail,
            StringComparison.Ordinal
        );
        Assert.True((bool)(await study.Get("audit/verification").Ok())["valid"]);
    }

    [Fact]
    public async Task Rows_that_are_added_at_once_get_different_numbers()
    {
        var study = await EnrolledAsync();
        var rows = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(_ => study.Post($"{P}/logs/medications", """{"answers":{"drug":"A"}}""").Ok())
        );
        Assert.Equal(Enumerable.Range(1, 8), rows.Select(row => (int)row["number"]).Order());
    }

    [Fact]
    public async Task An_identifying_value_is_for_the_site_and_its_monitors_and_can_be_erased_from_the_whole_database()
    {
        const string Old = "0113 496 0701",
            Phone = "0113 496 0702",
            Born = "1961-07-19";
        var study = await EnrolledAsync(Born);
        await SubmitAsync(study, "baseline", "contact", $$"""{"phone":"{{Old}}"}""").Ok();
        await study
            .Post(
                $"{P}/corrections",
                $$$"""{"visit":"baseline","instrument":"contact","reason":"Moved","answers":{"phone":"{{{Phone}}}"}}"""
            )
            .Ok();
        var receipt = await study.Post($"{P}/fields", """{"fields":{"sex":"M"}}""", ("Idempotency-Key", "once"));

        foreach (
            var (role, site, sees) in new[]
            {
                ("coordinator", "leeds", true),
                ("monitor", null, true),
                ("committee", null, false),
            }
        )
        {
            var reader = await server.GrantAsync(study.Study, role, site);
            Assert.Equal(
                sees ? Phone : null,
                (string)(await reader.Form("a", "baseline", "contact"))["answers"]["phone"]
            );
            Assert.Equal(sees ? Born : null, (string)(await reader.Get(P).Ok())["fields"]["born"]);
        }
        void AssertNone(string text) =>
            Assert.DoesNotContain([Old, Phone, Born], value => text.Contains(value, StringComparison.Ordinal));
        AssertNone(receipt.Text);
        foreach (var path in new[] { "participants", $"{P}/history", "audit/trail", "audit/export", "queries" })
        {
            AssertNone((await study.Get(path)).Text);
        }

        Assert.Contains(Old, await server.EveryRowAsync(), StringComparison.Ordinal);
        await study.Post($"{P}/identifiers/erasure", """{"reason":"Asked for it"}""").Ok();
        AssertNone(await server.EveryRowAsync());
        AssertJson("""{"age":64,"sex":"M"}""", (await study.Get(P).Ok())["fields"]);
        Assert.True((bool)(await study.Get("audit/verification").Ok())["valid"]);
    }

    [Fact]
    public async Task A_name_typed_into_a_note_can_be_redacted_and_a_date_cannot()
    {
        var study = await EnrolledAsync();
        await study.Post($"{P}/logs/medications", """{"answers":{"drug":"A mistaken name","started":"2024"}}""").Ok();
        var sequence = (long)(await study.Items($"{P}/history"))[^1]["sequence"];
        await study
            .Post(
                "audit/redactions",
                new
                {
                    sequence,
                    reason = "Private",
                    path = "/answers/started",
                }
            )
            .Refused(422, "path");
        await study
            .Post(
                "audit/redactions",
                new
                {
                    sequence,
                    reason = "Private",
                    path = "/answers/drug",
                }
            )
            .Ok();
        Assert.DoesNotContain("A mistaken name", await server.EveryRowAsync(), StringComparison.Ordinal);
        Assert.True((bool)(await study.Get("audit/verification").Ok())["valid"]);
    }

    [Fact]
    public async Task The_preview_of_an_amendment_counts_the_queries_that_its_adoption_raises()
    {
        var study = await EnrolledAsync();
        await SubmitAsync(study, "baseline", "vitals", """{"weight":250,"height":180}""").Ok();
        var protocol = Protocol(study.Study)
            .Replace("max: 200 }", "max: 300 }", StringComparison.Ordinal)
            .Replace("^ 2, 1)", "^ 2, 2)", StringComparison.Ordinal)
            .Replace("unit: mmHg }", "unit: mmHg, required: true }", StringComparison.Ordinal)
            .Replace(
                "identifying: true, max: today",
                "identifying: true, expect: { min: 1980-01-01 }",
                StringComparison.Ordinal
            );

        var preview = await study.Post("amendments/preview", new { protocol }).Ok();
        Assert.Equal((3, 1, 1), ((int)preview["queries"], (int)preview["queriesClosed"], (int)preview["recalculated"]));
        await study.Post("amendments", new { reason = "Stricter", protocol }).Ok();
        await study
            .Post(
                "adoptions",
                new
                {
                    site = "leeds",
                    version = 2,
                    from = "2026-02-28",
                }
            )
            .Ok();
        await Eventually.HoldsAsync("three open queries", async () =>
            (await study.Items("queries?state=open")).Count == 3
        );
    }

    [Fact]
    public async Task A_protocol_may_have_eight_megabytes()
    {
        var study = await EnrolledAsync();
        string Padded(string id, int bytes) => $"{Protocol(id)}#".PadRight(bytes, '#');

        await server.Admin.Post("/api/studies", Padded("large", 8 << 20)).Ok();
        await server.Admin.Post("/api/studies", Padded("larger", (8 << 20) + 1)).Refused(413, "body");
        await study.Post("amendments/preview", new { protocol = Padded(study.Study, 8 << 20) }).Ok();
    }

    private static string Protocol(string study) =>
        Repository
            .Read("docs/examples/forms.yaml")
            .Replace("\nid: pressure", $"\nid: {study}", StringComparison.Ordinal);

    private static Task<Reply> SubmitAsync(
        StudyApi study,
        string visit,
        string form,
        string answers,
        string more = ""
    ) =>
        study.Post(
            $"{P}/submissions",
            $$"""{"visit":"{{visit}}","instrument":"{{form}}","completedAt":"2026-02-27","answers":{{answers}}{{more}} }"""
        );

    private static void AssertJson(string expected, JsonNode actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), actual), actual?.ToJsonString());

    private async Task<StudyApi> EnrolledAsync(string born = "1970-02-03")
    {
        var id = $"forms-{Guid.NewGuid():N}";
        await server.Admin.Post("/api/studies", Protocol(id)).Ok();
        var study = await server.GrantAsync(id, "manager");
        await study
            .Post(
                "participants",
                new
                {
                    id = "a",
                    site = "leeds",
                    screenedOn = "2026-02-27",
                    fields = new { born, sex = "M" },
                }
            )
            .Ok();
        await study.Post($"{P}/enrollment", new { consentedOn = "2026-02-27", enrolledOn = "2026-02-27" }).Ok();
        return study;
    }
}
