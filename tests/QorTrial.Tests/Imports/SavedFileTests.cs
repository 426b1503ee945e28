using System.Text;
using System.Text.Json.Nodes;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using QorTrial.Tests.Tables;
using static QorTrial.Tests.Imports.Importing;

namespace QorTrial.Tests.Imports;

/// <summary>Imports of files as other programs leave them.</summary>
[Collection<SharedServer>]
public sealed class SavedFileTests(TrialServer server)
{
    [Theory]
    [InlineData("", "ROM-01 Mar-01 ROM-02", "3")]
    [InlineData("", "3-14x 1-Mar 01.Mrz 03월01일 2024-03-01 3/1/2024", "3 4 5 6 7")]
    [InlineData("", "4501 1.23E+11 1,23457E+11", "3 4")]
    [InlineData("", "1.23E+11", "2")]
    [InlineData("ROM-01", "Mar-01 Mar-02", "2 3")]
    [InlineData("007 120", "120 7 121", "3")]
    [InlineData("007", "7 008", "2")]
    [InlineData("", "MAR-01 ROM-01 1E5 123000000456", "")]
    [InlineData("", "Rom-101 Mar-01", "")]
    [InlineData("", "Mar-01 Mar-02", "")]
    [InlineData("MAR-01 ROM-01", "Mar-01 ROM-02", "")]
    [InlineData("Mar-01", "Mar-02", "")]
    [InlineData("007", "007 7", "")]
    [InlineData("007 7", "7", "")]
    public async Task An_id_that_Excel_has_changed_is_a_fault_unless_it_is_taken_as_typed(
        string stored,
        string ids,
        string rows
    )
    {
        var study = await server.NewStudyAsync(Protocol);
        await study.ImportPeople(Screened(stored), "ids=as-typed").Ok();

        var reply = await study.ImportPeople(Screened(ids));

        var faults = reply.Json["report"]?["faults"].AsArray() ?? [];
        Assert.Equal(
            (rows.Length > 0 ? 422 : 200, rows),
            (reply.Status, string.Join(' ', faults.Select(fault => fault["row"])))
        );
        Assert.All(faults, fault => Assert.Contains("Excel", (string)fault["cause"]));
        await study.ImportPeople(Screened(ids.Replace("/", "")), "ids=as-typed").Ok();
    }

    [Fact]
    public async Task So_is_a_date_cell_a_number_past_15_digits_and_a_changed_id_among_answers()
    {
        var study = await server.NewStudyAsync(Protocol);
        await study.ImportPeople(People.Replace("\n7,", "\n120,")).Ok();
        string[] sheet = [Workbook.Text("id"), Workbook.Date("45352"), Workbook.Number("1.23456789012345E17")];

        var people = (await study.ImportPeople(Workbook.Of(("A", sheet)))).Json["report"]["faults"].AsArray();
        var forms = await study.ImportForms("participant,visit,completedAt,q1,q2\n7,baseline,2026-02-03,0,0");
        var doubted = await study.ImportPeople(Screened("8")).Ok();

        Assert.Equal([true, true], people.Select(fault => ((string)fault["cause"]).Contains("Excel")));
        Assert.StartsWith(
            "row 2, column participant: The study has '007' and no '7'. Excel",
            (string)forms.Json["detail"]
        );
        Assert.Equal(1, (int)forms.Json["report"]["faultCount"]);
        Assert.Contains("Warning: Row 2 has the id '8', where the study has ids such as '007'.", NoticesOf(doubted));
    }

    [Fact]
    public async Task Missing_value_codes_are_blanks_and_an_undeclared_one_is_warned_of()
    {
        var study = await server.NewStudyAsync(Protocol);
        const string Start = "id,site,screenedOn,age,weight,sex,smoker,remark\nA,rome,2026-02-01,40,71.5,male,no,x\n";

        var undeclared = await study.ImportPeople(Start + "B,rome,2026-02-01,40,-99,,,", "dryRun=true").Ok();
        var declared = await study.ImportPeople(Start + "B,rome,2026-02-01,40,-99,UNK,-99,unk", "missing=-99,UNK").Ok();

        Assert.Contains("Warning: The column 'weight' has -99, in row 3.", NoticesOf(undeclared));
        Assert.Equal("", NoticesOf(declared));
        Assert.Equal("{\"age\":40}", (await study.Get("participants/B").Ok())["fields"].ToJsonString());
    }

    [Theory]
    [InlineData("sav")]
    [InlineData("dta")]
    public async Task Labelled_numbers_are_read_by_label_for_ids_sites_visits_and_fields_and_by_code_for_items(
        string format
    )
    {
        var study = await server.NewStudyAsync(Protocol);

        await study.ImportPeople(Reading.Saved($"people.{format}")).Ok();
        var byCode = await study.ImportForms(Reading.Saved($"moods.{format}")).Ok();

        var person = await study.Get("participants/P1").Ok();
        Assert.Equal("rome female true", $"{person["site"]} {person["fields"]["sex"]} {person["fields"]["smoker"]}");
        Assert.Equal(["P1 baseline 1", "P2 baseline 6"], await TotalsAsync(study));

        // R numbers a factor's levels from 1, so q2 has 1 for the answer 0.
        Assert.Contains("By its label it would be 0. Codes and labels differ in q2.", NoticesOf(byCode));
    }

    [Fact]
    public async Task A_planned_date_takes_the_nearest_century_and_any_other_the_latest_that_has_come()
    {
        var study = await server.NewStudyAsync(Protocol);

        var report = await study
            .ImportPeople(
                "id,site,screenedOn,consentedOn,enrolledOn,age,surgery,surgery_planned\nA,rome,1-Feb-26,1-Feb-26,1-Feb-26,40,5-Jan-27,yes"
            )
            .Ok();

        Assert.Contains(
            "A,rome,2026-02-01,2026-02-01,2026-02-01,40,,,,,2027-01-05",
            (await study.Get("exports/participants.csv")).Text
        );
        Assert.Equal(
            "Years of two digits were read as 1927 to 2026.\nYears of two digits in planned dates were read as 1977 to 2076.",
            NoticesOf(report)
        );
    }

    [Fact]
    public async Task A_map_says_how_a_file_of_one_instrument_differs()
    {
        var study = await server.NewStudyAsync(Protocol);
        await study.ImportPeople(People).Ok();
        const string Forms =
            "participant,visit,instrument,completedAt,low,q1,m2\n007,baseline,mood,2026-02-01,4,,1\n7,baseline,mood,2026-02-03,9,,2";
        const string Pain = "\n7,baseline,vas,2026-02-03,50,,";
        static string Map(string yaml) => $"map={Uri.EscapeDataString(yaml)}";
        var map = Map("prefix: m\ncolumns: { q1: low }\nshift: -1\nreverse: [q2]\nblank: [9]");

        var (broken, mixed) = (
            await study.ImportForms(Forms, Map("shift: 1\nreverse: [q3]")),
            await study.ImportForms(Forms + Pain, map)
        );
        await study.ImportForms(Forms + Pain, $"{map}&instrument=mood").Ok();
        var absent = await study
            .ImportForms(
                "participant,visit,completedAt,q1\n007,week1,2026-02-17,2",
                $"{Map("absent: q2")}&instrument=mood"
            )
            .Ok();

        Assert.StartsWith("map: Line 2: An entry of 'reverse' must be an item of mood", (string)broken.Json["detail"]);
        Assert.StartsWith("instrument: A map describes one instrument", (string)mixed.Json["detail"]);
        Assert.Equal(1, absent.Counts().Created);
        Assert.Equal(["007 baseline 6", "007 week1 ", "7 baseline "], await TotalsAsync(study));
    }

    [Fact]
    public async Task CSV_for_Excel_starts_with_a_byte_order_mark_and_imports_again()
    {
        var study = await server.NewStudyAsync(Protocol);
        await study.ImportPeople(People.Replace("Café", "회복실")).Ok();
        async Task<byte[]> BytesAsync(string path) =>
            await (await study.Get(path)).Response.Content.ReadAsByteArrayAsync();

        var (plain, marked) = (
            await BytesAsync("exports/participants.csv"),
            await BytesAsync("exports/participants.csv?excel=true")
        );

        Assert.Equal("id,"u8, plain.AsSpan(0, 3));
        Assert.Equal([.. Encoding.UTF8.Preamble, .. plain], marked);
        Assert.Equal(marked, await BytesAsync($"/studies/{study.Study}/downloads/participants.csv?excel=true"));
        Assert.Contains(
            "downloads/participants.csv?excel=true",
            (await study.Get($"/studies/{study.Study}/downloads")).Text
        );
        Assert.Equal((byte)'P', (await BytesAsync("exports/study.xlsx?excel=true"))[0]);
        Assert.Equal(422, (await study.Get("exports/participants.csv?excel=maybe")).Status);
        Assert.Equal(2, (await study.ImportPeople(marked).Ok()).Counts().Unchanged);
    }

    [Fact]
    public async Task A_wording_file_past_its_row_limit_is_refused_for_that_whatever_else_is_wrong()
    {
        var study = await server.NewStudyAsync(Protocol);

        var reply = await study.Put(
            "wording/mood/en",
            Encoding.UTF8.GetBytes("item,code,text\n" + string.Concat(Enumerable.Repeat("q9,,x\n", 50_000)))
        );

        Assert.Equal(
            (413, "file: The table has more than the limit of 50,000 rows. Split it."),
            (reply.Status, (string)reply.Json["detail"])
        );
    }

    private static string Screened(string ids) =>
        "id\tsite\tscreenedOn\tage\n"
        + string.Concat(
            ids.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(id => $"{id}\trome\t2026-02-01\t40\n")
        );

    private static string NoticesOf(JsonNode report) => string.Join('\n', report["notices"].AsArray());

    private static async Task<List<string>> TotalsAsync(StudyApi study) =>
        [
            .. (await study.Items("scores"))
                .Select(item => $"{item["participant"]} {item["visit"]} {item["scores"]["total"]}")
                .Order(StringComparer.Ordinal),
        ];
}
