using Npgsql;
using QorTrial.Tests.Imports;
using QorTrial.Tests.Support;
using static QorTrial.Tests.Audit.Verifiers;

namespace QorTrial.Tests.Audit;

[Collection<AuditServer>]
public sealed class RedactionTests(TrialServer server)
{
    private const string Secret = "Lives with Mr Synthetic";

    [Fact]
    public async Task A_redacted_text_is_gone_everywhere_and_an_earlier_seal_still_verifies()
    {
        var study = await AuditServer.StudyAsync(server);
        Task<Reply> Remark(string text, string key) =>
            study.Post(
                "participants/P2/fields",
                new { fields = new { remark = text }, reason = "Update" },
                ("Idempotency-Key", key)
            );
        await Remark(Secret, "first").Ok();
        await Remark("Lives alone", "second").Ok();
        await Remark(Secret, "third").Ok();
        Assert.Contains(Secret, (await study.Get("participants")).Text, StringComparison.Ordinal);
        var (seal, entry) = (await study.SealAsync(), (await study.Items("audit/trail?type=fields_recorded"))[^1]);

        var redaction = await study
            .Post(
                "audit/redactions",
                new
                {
                    sequence = (long)entry["sequence"],
                    path = "/fields/remark/new",
                    reason = "A name",
                }
            )
            .Ok();

        Assert.Equal(
            ["/fields/remark/new", "/fields/remark/old", "/fields/remark/new"],
            redaction["texts"].AsArray().Select(text => (string)text["path"])
        );
        foreach (
            var path in new[]
            {
                "participants",
                "participants/P2",
                "participants/P2/history",
                "audit/trail",
                "audit/export",
                $"participants/P2?asOf={entry["sequence"]}",
            }
        )
        {
            var text = (await study.Get(path)).Text;
            Assert.True(
                text.Contains("[redacted]", StringComparison.Ordinal)
                    && !text.Contains(Secret, StringComparison.Ordinal),
                path
            );
        }

        Assert.Equal("""{"redacted":true}""", (await Remark(Secret, "first")).Text);
        Assert.Equal(
            "A name",
            (string)Assert.Single(await study.Items("audit/trail?type=text_redacted&participant=P2"))["reason"]
        );
        Assert.Empty((await study.Get("audit/verification").Ok())["problems"].AsArray());
        var lines = await study.ExportAsync();
        await ExpectAsync(0, lines, seal);
        Assert.Contains(
            "no redaction is logged",
            await ExpectAsync(1, lines.Where(line => !line.Contains("text_redacted", StringComparison.Ordinal)), seal),
            StringComparison.Ordinal
        );
        await ExpectAsync(
            1,
            lines.Select(line => line.Replace("[redacted]", "Other words", StringComparison.Ordinal)),
            seal
        );
    }

    [Fact]
    public async Task Only_a_persons_own_words_can_be_redacted_and_only_once()
    {
        var study = await AuditServer.StudyAsync(server);
        await study.Post("participants/P2/fields", new { fields = new { sex = "male" } }).Ok();
        var (choice, note) = (
            await SequenceAsync(study, "fields_recorded"),
            await SequenceAsync(study, "participant_withdrawn")
        );
        var other = await server.NewStudyAsync();

        await study
            .Post(
                "audit/redactions",
                new
                {
                    sequence = choice,
                    path = "/fields/sex/new",
                    reason = "Why not",
                }
            )
            .Refused(422, "path");
        Assert.Contains(
            "/note",
            await study
                .Post(
                    "audit/redactions",
                    new
                    {
                        sequence = note,
                        path = "/reason",
                        reason = "Why not",
                    }
                )
                .Refused(422, "path"),
            StringComparison.Ordinal
        );
        await study.Post("audit/redactions", new { sequence = note, reason = " " }).Refused(422, "reason");
        await study
            .Post("audit/redactions", new { sequence = note, reason = $"It said {AuditServer.Note}" })
            .Refused(422, "reason");
        await other.Post("audit/redactions", new { sequence = note, reason = "A name" }).Refused(404, "sequence");
        await study.Post("audit/redactions", new { sequence = note, reason = "A name" }).Ok();
        await study.Post("audit/redactions", new { sequence = note, reason = "A name" }).Refused(422, "path");

        Assert.Empty((await study.Get("audit/verification").Ok())["problems"].AsArray());
    }

    [Fact]
    public async Task The_database_allows_a_logged_redaction_and_nothing_beside_it()
    {
        var study = await AuditServer.StudyAsync(server);
        var note = (await study.Items("participants/P1/history")).Single(entry =>
            (string)entry["type"] == "participant_withdrawn"
        );
        var log = $$"""
            insert into mt_events (seq_id, id, stream_id, version, type, timestamp, data)
            values (-1, gen_random_uuid(), '{{note[
                "stream"
            ]}}', 99, 'text_redacted', now(), '{"texts":[{"version":{{note["version"]}},"path":"/note"}]}');
            """;
        const string Exact = "(data, headers) = (select * from qortrial_redact(stream_id, version, data, headers))";
        Task<object> Try(string before, string set) =>
            server.SqlAsync(
                $"begin; {before} update mt_events set {set} where seq_id = {note["sequence"]} returning data ->> 'note'; rollback"
            );

        Assert.Equal("[redacted]", await Try(log, Exact));
        foreach (
            var (before, set) in new[]
            {
                ("", Exact),
                (log, $"{Exact}, type = 'form_voided'"),
                (log, """data = jsonb_set(data, '{note}', '"[redacted]"')"""),
            }
        )
        {
            Assert.Contains(
                "append-only",
                (await Assert.ThrowsAsync<PostgresException>(() => Try(before, set))).MessageText,
                StringComparison.Ordinal
            );
        }
    }

    [Fact]
    public async Task A_text_that_a_superuser_removes_without_logging_it_is_named()
    {
        var study = await AuditServer.StudyAsync(server);
        var note = await SequenceAsync(study, "participant_withdrawn");
        await study.Post("audit/redactions", new { sequence = note, reason = "A name" }).Ok();
        var logged = await SequenceAsync(study, "text_redacted");

        await server.TamperAsync(
            $"update mt_streams set version = version - 1 where id = (select stream_id from mt_events where seq_id = {logged}); delete from mt_events where seq_id = {logged}"
        );

        var problem = Assert.Single((await study.Get("audit/verification").Ok())["problems"].AsArray());
        Assert.Equal(
            (note, "The text at /note was removed, and no redaction is logged for it."),
            ((long)problem["sequence"], (string)problem["message"])
        );
    }

    [Fact]
    public async Task Every_kind_of_free_text_can_be_redacted_and_is_then_in_no_table()
    {
        const string Mark = "Zzyzx";
        var study = await server.NewStudyAsync(Importing.Protocol);
        var (monitor, number) = (await server.GrantAsync(study.Study, "monitor"), 0);
        string Next() => $"{Mark} \"{number++}\" 김\n";
        await study.Post("alert-rules", new { channel = "email", target = "desk@ward.example" }).Ok();
        await study
            .Post(
                $"imports/participants?name={Mark}.csv",
                Importing.People.Replace("Café", Mark, StringComparison.Ordinal),
                ("Content-Type", "text/csv"),
                ("Idempotency-Key", "import")
            )
            .Ok();
        await ImportPageTests.UploadAsync(study, study.Study, $"id,age\n007,{Mark}", "The file was refused");
        await ImportPageTests.UploadAsync(
            study,
            study.Study,
            $"id,remark,reason\n007,Other,{Mark}",
            "Preview of the import"
        );
        await study.Post("participants/7/missed-visits", new { visit = "week1", reason = Next() }).Ok();
        await study
            .Post(
                "participants/7/deviations",
                new
                {
                    description = Next(),
                    occurredOn = "2026-02-20",
                    severity = "major",
                }
            )
            .Ok();
        await study
            .Post(
                $"deviations/{(await study.Items("deviations?kind=manual"))[0]["id"]}/resolution",
                new { cause = Next(), action = Next() }
            )
            .Ok();
        await monitor.Post("participants/7/queries", new { text = Next() }).Ok();
        await study
            .Post(
                "participants/007/withdrawal",
                new
                {
                    date = "2026-02-28",
                    reason = "lost",
                    note = Next(),
                }
            )
            .Ok();
        await study.Post("cuts", new { name = "Interim", note = Next() }).Ok();
        await server
            .Admin.Post(
                $"/api/service-accounts/{(await monitor.Get("/api/me").Ok())["account"]}/revocation",
                new { reason = Next() }
            )
            .Ok();
        await study.Post("lock", new { reason = Next() }).Ok();
        var seal = await study.SealAsync();
        Assert.NotEqual(0L, await server.SqlAsync("select count(*) from mt_doc_delivery"));

        var redactions = 0;
        while (
            (await study.Items("audit/trail"))
                .SelectMany(entry => entry["redactable"].AsArray(), (entry, text) => (Entry: entry, Text: text))
                .FirstOrDefault(found => ((string)found.Text["text"]).Contains(Mark, StringComparison.Ordinal))
                is ({ } entry, { } text)
        )
        {
            await study
                .Post(
                    "audit/redactions",
                    new
                    {
                        sequence = (long)entry["sequence"],
                        path = (string)text["path"],
                        reason = "A name",
                    }
                )
                .Ok();
            redactions++;
        }

        Assert.Equal(number + 2, redactions);
        Assert.DoesNotContain(Mark, await server.EveryRowAsync(), StringComparison.Ordinal);
        Assert.Equal(
            """{"redacted":true}""",
            (
                await study.Post(
                    $"imports/participants?name={Mark}.csv",
                    Importing.People.Replace("Café", Mark, StringComparison.Ordinal),
                    ("Content-Type", "text/csv"),
                    ("Idempotency-Key", "import")
                )
            ).Text
        );
        Assert.Empty((await study.Get("audit/verification").Ok())["problems"].AsArray());
        await ExpectAsync(0, await study.ExportAsync(), seal);
    }

    [Fact]
    public async Task Other_participants_keep_the_same_text_unless_asked_and_a_file_does_not_bring_it_back()
    {
        var study = await server.NewStudyAsync(Importing.Protocol);
        var people =
            "id,site,screenedOn,age,remark\n"
            + string.Concat(
                new[] { "Qwxyv", "Qwxyv", "Qwxyv", "Ask Qwxyv" }.Select(
                    (remark, id) => $"{id},rome,2026-02-01,40,{remark}\n"
                )
            );
        await study.ImportPeople(people).Ok();
        var screened = (await study.Items("audit/trail?type=participant_screened"))
            .OrderBy(entry => (string)entry["participant"])
            .Select(entry => (long)entry["sequence"])
            .ToList();
        async Task<string> RedactAsync(long sequence, bool everywhere)
        {
            var done = await study
                .Post(
                    "audit/redactions",
                    new
                    {
                        sequence,
                        path = "/fields/remark",
                        reason = "A name",
                        everywhere,
                    }
                )
                .Ok();
            return $"{done["otherStreams"]}: {string.Join(' ', done["remaining"].AsArray().Select(left => screened.IndexOf((long)left)).Order())}";
        }

        Assert.Equal("0: 1 2 3", await RedactAsync(screened[0], everywhere: false));
        Assert.Equal("1: 3", await RedactAsync(screened[1], everywhere: true));
        Assert.Equal((0, 0, 4), (await study.ImportPeople(people, "reason=Again").Ok()).Counts());
    }

    [Fact]
    public async Task A_reason_that_several_studies_were_told_is_for_an_admin_to_redact_in_all_of_them()
    {
        var (one, other) = (await server.NewStudyAsync(), await server.NewStudyAsync());
        var account = await server
            .Admin.Post(
                "/api/service-accounts",
                new
                {
                    name = "both",
                    grants = new[] { one, other }.Select(study => new { study = study.Study, role = "monitor" }),
                }
            )
            .Ok();
        await server
            .Admin.Post($"/api/service-accounts/{account["id"]}/revocation", new { reason = "Jqxzw is ill" })
            .Ok();
        static async Task<object> OrderAsync(Api caller, string trail) =>
            new
            {
                sequence = (long)
                    (await caller.Items(trail)).Single(entry => (string)entry["reason"] == "Jqxzw is ill")["sequence"],
                reason = "Private",
            };

        await one.Post("audit/redactions", await OrderAsync(one, "audit/trail")).Refused(403, "authorization");
        await server.Admin.Post("/api/audit/redactions", await OrderAsync(one, "audit/trail")).Refused(404, "sequence");
        var done = await server
            .Admin.Post("/api/audit/redactions", await OrderAsync(server.Admin, "/api/audit/trail"))
            .Ok();

        Assert.Equal(2, (int)done["otherStreams"]);
        Assert.DoesNotContain("Jqxzw", await server.EveryRowAsync(), StringComparison.Ordinal);
        Assert.Empty((await server.Admin.Get("/api/audit/verification").Ok())["problems"].AsArray());
        Assert.Empty((await other.Get("audit/verification").Ok())["problems"].AsArray());
    }

    private static async Task<long> SequenceAsync(StudyApi study, string type) =>
        (long)Assert.Single(await study.Items($"audit/trail?type={type}"))["sequence"];
}
