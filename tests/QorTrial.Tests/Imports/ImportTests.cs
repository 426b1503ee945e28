using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Imports;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using QorTrial.Tests.Tables;
using static QorTrial.Tests.Imports.Importing;

namespace QorTrial.Tests.Imports;

[Collection<SharedServer>]
public sealed class ImportTests(TrialServer server)
{
    [Fact]
    public async Task Rows_are_judged_as_typed_entries_and_their_events_name_the_file_its_hash_and_the_row()
    {
        var study = await FilledAsync();

        Assert.Equal(["007 baseline missed", "007 week1 late", "7 baseline missed"], await study.Deviations());
        Assert.Equal(3, (int)(await study.Form("007", "baseline", "mood"))["scores"]["total"]);
        var history = await study.Items("participants/007/history");
        Assert.All(history, entry =>
            Assert.Equal(
                HashOf((string)entry["data"]["source"]["file"] == "people.csv" ? People : Moods),
                (string)entry["data"]["source"]["sha256"]
            )
        );
        Assert.Equal(
            3,
            (int)
                history.Single(entry =>
                    (string)entry["data"]["finding"]?["kind"] == "late" && (string)entry["type"] == "deviation_raised"
                )["data"]["source"]["row"]
        );
        Assert.Contains("forms.csv, row 3", (await study.Get("audit/trail")).Text, StringComparison.Ordinal);
        Assert.True((bool)(await study.Get("audit/verification").Ok())["valid"]);
    }

    [Fact]
    public async Task An_imported_window_that_is_still_open_gets_its_timer()
    {
        var study = await server.NewStudyAsync(Protocol);
        const string Timers =
            "select count(*) from wolverine.wolverine_incoming_envelopes where message_type = 'participant-due'";
        var before = (long)await server.SqlAsync(Timers);

        await study.ImportPeople(People).Ok();

        Assert.Equal(before + 1, await server.SqlAsync(Timers));
    }

    [Fact]
    public async Task A_preview_stores_nothing_and_says_what_the_import_then_does()
    {
        var study = await server.NewStudyAsync(Protocol);
        await study.ImportPeople(People).Ok();
        var events = await server.EventCountAsync();

        var preview = await study.ImportForms(Moods, "instrument=mood&dryRun=true").Ok();
        await study.ImportForms(Moods, "instrument=mood&dryRun").Refused(422, "dryRun");

        Assert.Equal(events, await server.EventCountAsync());
        Assert.Equal(
            """[{"row":3,"participant":"007","visit":"week1","kind":"late"}]""",
            preview["deviations"].ToJsonString()
        );
        Assert.False((bool)preview["stored"]);
        preview["stored"] = true;
        Assert.Equal(preview.ToJsonString(), (await study.ImportForms(Moods).Ok()).ToJsonString());
    }

    [Fact]
    public async Task A_file_with_faults_stores_nothing_and_lists_them_all()
    {
        var study = await FilledAsync();
        var events = await server.EventCountAsync();

        var people = await study
            .ImportPeople(
                """
                ID,Site,Screened on,consentedOn,enrolledOn,age,surgery,withdrawnOn
                good,rome,2026-02-01,,,30,,
                a,paris,2026-02-01,,,130,,
                b,rome,2027-01-01,,,,,
                c,rome,2026-02-01,,2026-02-01,30,,
                GOOD,rome,2026-02-01,,,30,,
                d/e,rome,soon,,,30,,
                7,rome,,,,,,
                f,rome,2026-02-01,2026-02-01,2026-02-01,30,2027-01-01,2026-02-05
                """
            )
            .Faults();
        var forms = await study
            .ImportForms(
                """
                participant,visit,instrument,completedAt,q1,q2,missedReason
                7,week1,mood,2026-02-28,4,x,
                nobody,week1,mood,2026-02-28,1,1,
                007,week2,qor,,1,1,
                007,baseline,vas,2026-02-01,50,1,
                7,baseline,vas,2026-02-03,,,
                7,week1,mood,2026-02-28,1,1,
                007,week1,vas,2026-02-19,5,,Ill
                """,
                ""
            )
            .Faults();

        Assert.Equal(
            [
                "3 Site",
                "3 age",
                "4 Screened on",
                "4 age",
                "5 consentedOn",
                "6 ID",
                "7 ID",
                "7 Screened on",
                "8 Site",
                "9 withdrawalReason",
                "9 surgery",
            ],
            people
        );
        Assert.Equal(
            [
                "2 q1",
                "2 q2",
                "3 participant",
                "4 instrument",
                "4 visit",
                "5 q2",
                "6 answers",
                "7 visit",
                "8 missedReason",
            ],
            forms
        );
        Assert.Equal(events, await server.EventCountAsync());
    }

    [Fact]
    public async Task The_same_file_again_changes_nothing_and_undoes_no_later_change()
    {
        var study = await FilledAsync();
        Assert.Equal((0, 0, 3), (await study.ImportForms(Moods).Ok()).Counts());
        await study
            .Post(
                "participants/007/corrections",
                new
                {
                    visit = "baseline",
                    instrument = "mood",
                    reason = "Misread",
                    answers = new { q1 = 0 },
                }
            )
            .Ok();
        await study
            .Post(
                "participants/7/voids",
                new
                {
                    visit = "baseline",
                    instrument = "mood",
                    reason = "Wrong person",
                }
            )
            .Ok();
        await study.Put("participants/7/milestones/surgery", new { date = "2026-02-26", reason = "Postponed" }).Ok();
        var events = await server.EventCountAsync();

        var forms = await study.ImportForms(Moods).Ok();

        Assert.Equal((0, 0, 2), (await study.ImportPeople(People).Ok()).Counts());
        Assert.StartsWith(
            "Rows 2, 4: imported from this file before",
            (string)Assert.Single(forms["notices"].AsArray()),
            StringComparison.Ordinal
        );
        Assert.Equal(events, await server.EventCountAsync());
    }

    [Fact]
    public async Task A_changed_value_needs_a_reason_and_becomes_a_correction()
    {
        var study = await FilledAsync();
        await study.ImportPeople("id,withdrawnOn,withdrawalReason\n7,2026-02-26,Lost to follow-up").Ok();
        const string Person =
            "id,consentedOn,age,weight,surgery,withdrawnOn,withdrawalReason\n7,2026-02-03,52,80,2026-02-24,2026-02-27,lost\n007,,,,,,";
        const string Form =
            "participant,visit,completedAt,q1,q2,reason\n007,baseline,2026-02-01,,3,{0}\n007,week1,2026-02-18,3,,{0}";

        Assert.Equal(
            ["2 age", "2 consentedOn", "2 surgery", "2 withdrawnOn"],
            await study.ImportPeople(Person).Faults()
        );
        Assert.Equal(
            ["2 q1", "2 q2", "3 completedAt"],
            await study.ImportForms(Form.Replace("{0}", "NA", StringComparison.Ordinal)).Faults()
        );
        Assert.Equal((0, 1, 1), (await study.ImportPeople(Person, "reason=Checked").Ok()).Counts());
        Assert.Equal(
            (0, 2, 0),
            (await study.ImportForms(Form.Replace("{0}", "Misread", StringComparison.Ordinal)).Ok()).Counts()
        );

        var person = await study.Get("participants/7").Ok();
        Assert.Equal(
            "52 80 2026-02-24 2026-02-27",
            $"{person["fields"]["age"]} {person["fields"]["weight"]} {person["milestones"]["surgery"]["date"]} {Assert.Single(person["withdrawals"].AsArray())["date"]}"
        );
        var corrected = (await study.Items("participants/007/history")).First(entry =>
            (string)entry["type"] == "form_corrected"
        )["data"];
        Assert.True(
            JsonNode.DeepEquals(
                JsonNode.Parse("""{"q1":{"old":1,"new":null},"q2":{"old":2,"new":3}}"""),
                corrected["answers"]
            )
        );
        Assert.Equal("Misread", (string)corrected["reason"]);
        Assert.Equal("onTime", (string)(await study.Form("007", "week1", "mood"))["status"]);
    }

    [Fact]
    public async Task Repeats_marks_rescreenings_and_reinstatements_are_entered_once()
    {
        var study = await FilledAsync();
        await study.ImportPeople("id,site,screenedOn,age\nyoung,rome,2026-01-05,17").Ok();
        const string Person =
            "id,screenedOn,age,withdrawnOn,withdrawalReason,reinstatedOn\nyoung,2026-02-05,18,,,\n007,,,2026-02-20,lost,2026-02-22";
        const string Forms = """
            participant,visit,instrument,completedAt,q1,q2,repeatReason,missedReason
            007,baseline,vas,2026-02-01,12.5,,,
            007,baseline,vas,2026-02-01,300e-1,,Postponed,
            7,week1,mood,,,,,Abroad
            """;

        foreach (var first in new[] { 1, 0 })
        {
            Assert.Equal((2 * first, 0, 2 - (2 * first)), (await study.ImportPeople(Person).Ok()).Counts());
            Assert.Equal((3 * first, 0, 3 - (3 * first)), (await study.ImportForms(Forms, "").Ok()).Counts());
        }

        Assert.Equal("eligible", (string)(await study.Get("participants/young").Ok())["status"]);
        Assert.Equal(
            "2026-02-22",
            (string)(await study.Get("participants/007").Ok())["withdrawals"][0]["reinstatedOn"]
        );
        Assert.Equal(30, (decimal)(await study.Form("007", "baseline", "vas"))["scores"]["pain"]);
        Assert.Equal("missed", (string)(await study.Form("7", "week1", "mood"))["status"]);
    }

    [Fact]
    public async Task Files_as_people_save_them_give_what_clean_ones_do()
    {
        var (clean, study) = (await FilledAsync(), await server.NewStudyAsync(Protocol));
        await study
            .Put(
                "wording/mood/en",
                "item,code,text\nq1,,A?\nq1,0,Never\nq1,1,Rarely\nq1,2,Often\nq1,3,Always\nq2,,B?\nq2,0,No\nq2,1,Some\nq2,2,Much\nq2,3,All"
            )
            .Ok();
        const string Person =
            "Screening log;;\r\n\r\nID ;SITE;Screened On;consented_on;Enrolled on;Age;Sex;Smoker;Weight;Remark;Surgery;Ward\r\n"
            + "007;roma nord;01/02/2026;1 Feb 2026;2026.02.01;40,0;Female\u00A0;N;61,5;Café;10/02/2026;3\r\n;;;\r\n7;SEOUL;02/02/2026;2026-02-02;46056;51;MALE;TRUE;NA;;25/02/2026;4\r\n";
        static string Row(params string[] cells) =>
            string.Concat(cells.Select(cell => cell.StartsWith('<') ? cell : Workbook.Text(cell)));
        var book = Workbook.Of(
            (
                "Answers",
                [
                    Row("Participant", "Visit", "Completed at", "mood_1", "mood_2"),
                    Row("007", "Baseline", "2026-02-01 10:00", "rarely", Workbook.Number("2")),
                    Row("007", "Week 1", Workbook.Date("46072"), "3.0", "."),
                    Row(Workbook.Number("7"), "baseline", "3 Feb 2026", "Never", "no"),
                ]
            )
        );

        var report = await study.ImportPeople(Encoding.Latin1.GetBytes(Person)).Ok();
        await study.ImportForms(book).Ok();

        Assert.Equal(await clean.StateAsync(), await study.StateAsync());
        Assert.Contains(
            "This column was ignored: 'Ward'.",
            report["notices"].AsArray().Select(notice => (string)notice)
        );
        Assert.Contains(
            "'dates'",
            await study.ImportPeople("id,surgery\n7,03/02/2026").Refused(422, "row 2, column surgery"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Locks_hold()
    {
        var study = await FilledAsync();
        await study.Post("participants/7/lock", new { reason = "Clean" }).Ok();

        Assert.Equal(["3 id"], await study.ImportPeople("id,weight\n007,61.5\n7,80").Faults());
        await study.ImportPeople(People).Ok();
        await study.Post("lock", new { reason = "Final" }).Ok();
        await study.ImportPeople("id,site,screenedOn,age\nnew,rome,2026-02-01,30").Refused(409, "study", "locked");
    }

    [Fact]
    public async Task An_interrupted_import_is_finished_by_running_it_again()
    {
        var study = await server.NewStudyAsync(Protocol);
        var file =
            "id,site,screenedOn,age\n"
            + string.Concat(Enumerable.Range(1, 250).Select(number => $"P{number},rome,2026-02-01,30\n"));

        // The database refuses the last batch, as a failure would cut it short.
        await server.SqlAsync(
            $"alter table mt_doc_participant_key add constraint cut_short check (id <> '{study.Study}/P250')"
        );
        Assert.Equal(500, (await study.ImportPeople(file)).Status);
        await server.SqlAsync("alter table mt_doc_participant_key drop constraint cut_short");
        var (created, _, unchanged) = (await study.ImportPeople(file).Ok()).Counts();

        Assert.InRange(unchanged, 100, 200);
        Assert.Equal(250, created + unchanged);
        Assert.Equal(250, (int)(await study.Get("flow").Ok())["screened"]);
    }

    [Fact]
    public async Task Two_imports_of_one_file_on_two_nodes_store_each_row_once()
    {
        var study = await server.NewStudyAsync(Protocol);
        var services = server.Host.Services;
        var scope = await services
            .GetRequiredService<Gate>()
            .OpenAsync(await services.GetRequiredService<Accounts>().AuthenticateAsync(study.Token), study.Study);

        // Each importer has turns of its own, as another node's would.
        var reports = await Task.WhenAll(
            Enumerable
                .Range(0, 2)
                .Select(async _ =>
                {
                    await using var file = (
                        await ImportFile.ReceiveAsync(new MemoryStream(Encoding.UTF8.GetBytes(People)), null, default)
                    ).Value;
                    return await ActivatorUtilities
                        .CreateInstance<Importer>(services)
                        .RunAsync(
                            new(scope.Value, new(ImportKind.Participants, "people.csv", new()), file, DryRun: false),
                            default
                        );
                })
        );

        Assert.Equal([0, 2], reports.Select(report => report.Value.Created).Order());
    }

    [Fact]
    public async Task A_key_repeats_the_first_answer_and_progress_ends_in_the_report()
    {
        var study = await server.NewStudyAsync(Protocol);
        var key = ("Idempotency-Key", "first");

        var first = await study.Post("imports/participants", People, key).Ok();
        var lines = (await study.ImportForms(Moods, "instrument=mood&progress=true")).Text.Split(
            '\n',
            StringSplitOptions.RemoveEmptyEntries
        );

        Assert.Equal(first.Counts(), (await study.Post("imports/participants", People, key).Ok()).Counts());
        await study.Post("imports/participants", People + "\n", key).Refused(422, "Idempotency-Key");
        Assert.Equal((3, 0, 0), JsonNode.Parse(lines[^1])["report"].Counts());
    }

    [Fact]
    public async Task What_is_no_importable_table_is_refused_with_its_cause()
    {
        var study = await server.NewStudyAsync(Protocol);

        await study.ImportPeople("").Refused(422, "file");
        await study.ImportPeople("name,age\nAnn,30").Refused(422, "row 1");
        await study.ImportPeople(People, "reason=%00").Refused(422, "reason");
        await study.ImportForms(Moods, "").Refused(422, "instrument");
        await study.ImportForms(Moods, "instrument=qor40").Refused(422, "instrument");
        await study.ImportPeople("id," + string.Join(',', Enumerable.Range(0, 5000))).Refused(413, "file");
        Assert.Equal(
            "too-large",
            (await ImportFile.ReceiveAsync(Stream.Null, ImportFile.Limits.Bytes + 1, default)).Refusal.Code
        );
    }

    private static string HashOf(string file) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(file)));

    private async Task<StudyApi> FilledAsync()
    {
        var study = await server.NewStudyAsync(Protocol);
        await study.ImportPeople(People).Ok();
        await study.ImportForms(Moods).Ok();
        return study;
    }
}
