using System.Text.Json.Nodes;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using QorTrial.Tests.Tables;
using static QorTrial.Tests.Imports.FormFiles;

namespace QorTrial.Tests.Imports;

[Collection<SharedServer>]
public sealed class FormImportTests(TrialServer server)
{
    private const string Head = "participant,visit,completedAt";
    private const string Baseline = "A,baseline,2026-02-01";

    [Fact]
    public async Task Every_type_is_read_as_people_save_it()
    {
        (string Item, string Cell, string Stored)[] cases =
        [
            ("weight", "61,5", "61.5"),
            ("height", "170.0", "170"),
            ("smokes", "Yes", "true"),
            ("ward", "1", "\"01\""),
            ("ward", "1,5", "\"1.50\""),
            ("ward", "south", "\"1.50\""),
            ("ward", "North (01)", "\"01\""),
            ("ward", "süd", "\"1.50\""),
            ("ward", "x", "\"X\""),
            ("signs", "5; 1", """["1","5"]"""),
            ("signs", "1,5", """["1","5"]"""),
            ("signs", "Fever, Pain, mild, Rash", """["1","5","-2"]"""),
            ("signs", "-2", """["-2"]"""),
            ("signs", "none", "[]"),
            ("site", "NA", "\"NA\""),
            ("site", "UNK", "\"UNK\""),
            ("note", "a\r\nb", "\"a\\nb\""),
            ("since", "2024", "\"2024\""),
            ("since", "2024-3", "\"2024-03\""),
            ("since", "03/2024", "\"2024-03\""),
            ("since", "Mar-24", "\"2024-03\""),
            ("since", "UN-MAR-2024", "\"2024-03\""),
            ("since", "2024-UN-UN", "\"2024\""),
            ("since", "25.03.2024", "\"2024-03-25\""),
            ("since", "45376", "\"2024-03-25\""),
            ("at", "9:05", "\"09:05\""),
            ("at", "9:05:00 PM", "\"21:05\""),
            ("at", "9.30", "\"09:30\""),
            ("at", "0930", "\"09:30\""),
            ("at", "0.395833333", "\"09:30\""),
            ("at", "09:30:15", "\"09:30:15\""),
            ("drawn", "2024-03-25 09:30", "\"2024-03-25T09:30\""),
            ("drawn", "25/03/2024 9:30:00", "\"2024-03-25T09:30\""),
            ("drawn", "45376.395833333", "\"2024-03-25T09:30\""),
        ];
        var study = await CreateAsync();
        await study.Put("wording/exam/de", "item,code,text\nward,1.50,Süd", ("Content-Type", "text/csv")).Ok();
        List<string> items = [.. cases.Select(known => known.Item).Distinct()];
        var rows = cases.Select(
            (known, index) =>
                $"A,extra,2026-02-01,{index + 1},{string.Join(',', items.Select(item => item == known.Item ? $"\"{known.Cell}\"" : ""))}"
        );
        var file = $"{Head},occurrence,{string.Join(',', items)}\n{string.Join('\n', rows)}";

        await study.ImportForm("exam", file).Ok();

        var stored = (await study.Items("participants/A/history"))
            .Select(known => known["data"]["answers"]?.AsObject().Single())
            .OfType<KeyValuePair<string, JsonNode>>();
        Assert.Equal(
            cases.Select(known => $"{known.Item} {known.Stored}"),
            stored.Select(answer => $"{answer.Key} {answer.Value.ToJsonString()}")
        );
        Assert.Equal((0, 0, cases.Length), (await study.ImportForm("exam", file).Ok()).Counts());
    }

    [Fact]
    public async Task A_workbook_s_month_gets_no_day_and_its_time_no_date()
    {
        var study = await CreateAsync();
        string[] sheet =
        [
            string.Concat($"{Head},since,at,drawn".Split(',').Select(Workbook.Text)),
            string.Concat(Baseline.Split(',').Select(Workbook.Text))
                + Workbook.Month("45352")
                + Workbook.Time("0.395833333333333")
                + Workbook.Time("45352"),
        ];

        await study.ImportForm("exam", Workbook.Of(("A", sheet))).Ok();

        Assert.Equal(["2024-03|09:30|2024-03-01T00:00"], await study.ExportedAsync("exam", "since", "at", "drawn"));
    }

    [Fact]
    public async Task Every_fault_is_listed_by_row_and_column_and_nothing_is_stored()
    {
        var study = await CreateAsync();

        var faults = await study
            .ImportForm(
                "exam",
                $"""
                {Head},occurrence,weight,ward,signs___1,signs___9,since,at,drawn,bmi,weight_missing,at_missing
                {Baseline},2,500,7,maybe,1,2024-13,25:00,2024-03-01,#DIV/0!,,
                A,extra,2026-02-01,0,60,,,,,,,,refused,asleep
                A,extra,2026-02-02,1,60,,,,,,,,,
                A,extra,2026-02-03,1,61,,,,,,,,,
                """
            )
            .Faults();

        Assert.Equal(
            "2 weight,2 ward,2 signs___1,2 signs___9,2 since,2 at,2 drawn,2 occurrence,3 weight_missing,3 at_missing,3 occurrence,5 occurrence",
            string.Join(',', faults)
        );
        Assert.Empty(await study.ExportedAsync("exam", "weight"));
    }

    [Fact]
    public async Task A_changed_row_is_a_correction_and_an_item_with_no_column_stays()
    {
        var study = await CreateAsync();
        await study.ImportForm("exam", $"{Head},weight,height,at,signs\n{Baseline},60,DEV,09:30,1").Ok();
        var changed = $"{Head},height,at,signs\n{Baseline},200,09:30:00,";

        Assert.Equal(["2 height", "2 signs"], await study.ImportForm("exam", changed).Faults());
        var report = await study.ImportForm("exam", changed, "reason=Checked").Ok();

        Assert.Equal(
            ["(missing: device) to 200", "[1] to "],
            report["corrections"].AsArray().Select(value => $"{value["old"]} to {value["new"]}")
        );
        Assert.Equal(
            ["60|200|15||"],
            await study.ExportedAsync("exam", "weight", "height", "bmi", "signs___1", "missing")
        );
    }

    [Fact]
    public async Task Codes_are_kept_as_reasons_in_forms_questionnaires_and_fields_and_plain_ones_are_blanks()
    {
        var study = await CreateAsync();

        await study
            .ImportForm(
                "exam",
                $"{Head},weight,height,smokes,ward,signs___1,signs___nask,since,at,at_missing\n{Baseline},-99.0,-1,unk,Unknown (UNK),0,1,NA,,Not done"
            )
            .Ok();
        await study.ImportForm("mood", $"{Head},q1,q2\n{Baseline},DEV,2").Ok();
        await study.ImportPeople("id,wakes,sex,sex_missing\nA,NASK,,refused").Ok();

        Assert.Equal(
            ["weight=device; smokes=unknown; ward=unknown; signs=not-asked; at=not-done"],
            await study.ExportedAsync("exam", "missing")
        );
        Assert.Equal(["wakes=not-asked; sex=refused"], await study.ExportedAsync("participants", "missing"));
        Assert.Equal("""{"q1":"device"}""", (await study.Form("A", "baseline", "mood"))["missing"].ToJsonString());
        Assert.Equal(["2 sex"], await study.ImportPeople("id,sex\nA,F").Faults());
    }

    [Fact]
    public async Task Unticked_boxes_say_none_only_where_their_item_is_asked()
    {
        var study = await CreateAsync();

        await study
            .ImportForm(
                "exam",
                $"{Head},kinds___pipe,kinds___cigar,smokes\n{Baseline},0,0,no\nA,extra,2026-02-02,0,0,yes"
            )
            .Ok();
        await study.ImportPeople("id,screenedOn,births___natural,sex\nB,2026-02-01,0,Male\nC,2026-02-01,0,Female").Ok();

        Assert.Equal(["", "0"], await study.ExportedAsync("exam", "kinds___pipe"));
        Assert.Equal(["", "", "0"], await study.ExportedAsync("participants", "births___natural"));
        Assert.Empty(await study.Items("queries"));
    }

    [Fact]
    public async Task A_calculation_that_differs_is_a_notice_and_ours_is_stored()
    {
        var study = await CreateAsync();

        var form = await study
            .ImportForm("exam", $"{Head},weight,height,bmi\n{Baseline},60,200,\"15,0\"\nA,extra,2026-02-02,60,200,17")
            .Ok();
        var fields = await study.ImportPeople("id,born,age\nA,1980-01-01,45").Ok();

        Assert.Contains("Row 3: the file's bmi differs", form.Notices());
        Assert.Contains("the file has '45' and the formula gives 46", fields.Notices());
        Assert.Equal(["15", "15"], await study.ExportedAsync("exam", "bmi"));
    }

    [Fact]
    public async Task Rows_of_a_log_with_no_numbers_are_never_doubled()
    {
        const string File = "participant,drug,dose\nA,Aspirin,1\nA,Aspirin,1\nA,Iron,2\nA,Zinc,3";
        var study = await CreateAsync();
        await study.ImportForm("drugs", File).Ok();
        await study
            .Post("participants/A/logs/drugs/3/corrections", new { reason = "Slip", answers = new { dose = 20 } })
            .Ok();
        await study.Post("participants/A/logs/drugs/4/voids", new { reason = "Never taken" }).Ok();

        Assert.Equal((0, 0, 4), (await study.ImportForm("drugs", File).Ok()).Counts());
        Assert.Equal(
            (1, 0, 4),
            (await study.ImportForm("drugs", File.Replace("dose\n", "dose\nA,Salt,5\n")).Ok()).Counts()
        );
        Assert.Equal(["2 dose"], await study.ImportForm("drugs", "participant,number,dose\nA,2,7").Faults());
        await study.ImportForm("drugs", "participant,number,drug\nA,,Tea\nA,6,Milk").Ok();

        Assert.Equal(
            ["1|Aspirin|1", "2|Aspirin|1", "3|Iron|20", "5|Salt|5", "6|Milk|", "7|Tea|"],
            await study.ExportedAsync("drugs", "occurrence", "drug", "dose")
        );
    }

    [Fact]
    public async Task A_long_log_s_running_total_is_right_in_any_order_of_its_rows()
    {
        var study = await CreateAsync();
        var rows = Enumerable
            .Range(1, 100)
            .OrderBy(number => number % 7)
            .Select(number => $"A,{2 * number},1,{number}");
        var file = $"participant,occurrence,dose,so_far\n{string.Join('\n', rows)}";

        Assert.Equal(["102 occurrence"], await study.ImportForm("drugs", file + "\nA,200,1,").Faults());
        var report = await study.ImportForm("drugs", file).Ok();

        Assert.DoesNotContain("differs", report.Notices());
        Assert.Equal(
            Enumerable.Range(1, 100).Select(number => $"{number}"),
            await study.ExportedAsync("drugs", "so_far")
        );
        Assert.Equal((0, 0, 100), (await study.ImportForm("drugs", file).Ok()).Counts());
    }

    [Fact]
    public async Task Unscheduled_forms_with_no_occurrence_are_known_by_their_dates()
    {
        var study = await CreateAsync();
        await study.ImportForm("exam", $"{Head},weight\nA,extra,2026-02-02,60\nA,extra,2026-02-09,61").Ok();

        await study.ImportForm("contact", $"{Head},calls\nA,extra,2026-02-09,1\nA,extra,2026-02-10,2").Ok();
        await study.ImportForm("exam", $"{Head},weight\nA,extra,2026-02-09,62", "reason=Slip").Ok();

        Assert.Equal(["1|60", "2|62"], await study.ExportedAsync("exam", "occurrence", "weight"));
        Assert.Equal(["2|1", "3|2"], await study.ExportedAsync("contact", "occurrence", "calls"));
    }

    [Fact]
    public async Task The_files_of_forms_zip_import_back_and_into_a_fresh_study()
    {
        var (study, fresh) = (await CreateAsync(), await CreateAsync());
        await study
            .ImportForm(
                "exam",
                $""""
                {Head},weight,height,smokes,kinds,ward,signs,site,note,since,at,drawn
                A,baseline,2026-02-01T10:00,60.5,170,1,none,01,-2;5,=arm,"a, ""b""",2024,09:30,2024-03-01T09:30:05
                A,extra,2026-02-02,DEV,,0,,X,,,,2024-03,,
                """"
            )
            .Ok();
        await study.ImportForm("drugs", "participant,occurrence,drug\nA,3,Iron").Ok();
        var files = await study.FormFilesAsync();

        foreach (var form in new[] { "exam", "drugs" })
        {
            var again = await study
                .Post($"imports/submissions?name={form}.csv", files[form], ("Content-Type", "text/csv"))
                .Ok();
            await fresh.ImportForm(form, files[form]).Ok();

            Assert.Equal((0, 0, RowsOf(files[form]).Count), again.Counts());
            Assert.Equal(files[form], (await fresh.FormFilesAsync())[form]);
        }
    }

    [Fact]
    public async Task An_identifying_value_is_in_no_report_and_nowhere_in_the_database_after_an_erasure()
    {
        const string File = $"{Head},phone,moved,calls\n{Baseline},555 010 771,2011-11-21,1";
        var study = await CreateAsync();
        List<Reply> replies =
        [
            await study.Post(
                "imports/submissions?instrument=contact",
                File,
                ("Content-Type", "text/csv"),
                ("Idempotency-Key", "one")
            ),
            await study.ImportForm("contact", File.Replace("771", "772")),
            await study.ImportForm("contact", File.Replace("771", "772"), "reason=Moved"),
            await study.ImportForm("contact", $"{Head},phone,moved\nA,extra,2026-02-02,555 010 77x,2111-11-21"),
            await study.ImportForm("contact", $"{Head},phone\nA,extra,2026-02-02,Tel,555 010 773"),
            await study.ImportPeople("id,born\nA,21 Nov 2111"),
            await study.ImportForm("contact", $"{Head},calls\nA,baseline,2011-01-01,1", "reason=Redated"),
        ];
        foreach (var slipped in new[] { $"{Head},phone,calls\n{Baseline},,555 010 774x", "A,555 010 775" })
        {
            await ImportPageTests.UploadAsync(
                study,
                study.Study,
                slipped,
                "The file was refused",
                ("kind", "submissions"),
                ("instrument", "contact")
            );
        }

        await study.Post("participants/A/identifiers/erasure", new { reason = "Asked for it" }).Ok();
        var again = await study.ImportForm("contact", File, "reason=Again").Ok();

        Assert.Equal([200, 422, 200, 422, 422, 422, 422], replies.Select(reply => reply.Status));
        Assert.Contains("an identifying value that was erased stays so", again.Notices());
        Assert.DoesNotMatch(
            "555 010 77|11-11-21|21 Nov 2111",
            string.Concat(replies.Select(reply => reply.Text)) + await server.EveryRowAsync()
        );
    }

    private async Task<StudyApi> CreateAsync()
    {
        var study = await server.NewStudyAsync(Protocol);
        await study.ImportPeople(People).Ok();
        return study;
    }
}
