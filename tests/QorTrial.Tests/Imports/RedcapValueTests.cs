using System.Text;
using System.Text.Json.Nodes;
using QorTrial.Application.Imports.Redcap;
using QorTrial.Domain.Protocols;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Imports;

/// <summary>What the cells of a REDCap export mean. The site is in Seoul.</summary>
[Collection<SharedServer>]
public sealed class RedcapValueTests(TrialServer server)
{
    private const string Dictionary = """
        field_name,form_name,field_type,field_label,select_choices_or_calculations,text_validation_type_or_show_slider_number,identifier
        record_id,intake,text,Record,,,
        age,intake,text,Age,,integer,
        floor,intake,radio,Floor,"0, 1 | 1, 2",,
        aids,intake,checkbox,Aids,"1, Stick | 2, Glasses",,
        walks,week,text,Walks,,integer,
        dose,week,radio,Dose,"0, None | 0.5, Half | 1, Whole",,
        cough,week,radio,Cough,"A, Mild | a, Faint | NA, Never",,
        pain,week,checkbox,Where?,"1, Head | 2, Back",,
        total,week,calc,Total,"sum([walks],[dose])",,
        nonsense,week,calc,Nonsense,"sum([walks],[cough])",,
        """;

    private const string Week =
        "week_timestamp,walks,dose,cough,pain___1,pain___2,pain____999,pain___unk,week_complete";

    [Theory]
    [InlineData("-999, No value | UNK, Unknown, sorry")]
    [InlineData("-999, No value\r\nUNK, Unknown")]
    [InlineData(@"-999, No value \n UNK, Unknown")]
    public async Task A_project_s_missing_data_codes_are_blanks_in_numbers_choices_and_boxes(string codes)
    {
        var study = await CreateAsync(codes);

        var report = await ImportAsync(
            study,
            $"record_id,age,floor,{Week}\n1,-999,UNK,2026-02-01,-999,1,UNK,0,0,0,1,2\n2,40,,2026-02-01,3,-999,A,0,0,1,0,2\n3,,,2026-02-01,1,0,A,1,0,0,0,2"
        );

        Assert.Equal("{}", (await study.Get("participants/1").Ok())["fields"].ToJsonString());
        Assert.Equal([",1,,,", "3,,1,,", "1,0,1,1,0"], await AnswersAsync(study));
        Assert.Equal(["1", "3", "1"], await ScoresAsync(study, "total"));
        Assert.Equal("", NoticesOf(report));
    }

    [Fact]
    public async Task Codes_that_nobody_has_declared_are_warned_of()
    {
        var report = await ImportAsync(
            await CreateAsync(),
            $"record_id,{Week}\n1,2026-02-01,3,,,0,0,0,0,2\n2,2026-02-01,-999,,,0,0,0,1,2"
        );

        Assert.Contains("Warning: The column 'walks' has -999, in row 3.", NoticesOf(report));
        Assert.Contains("Warning: Row 3 is the first to tick 'pain___unk'", NoticesOf(report));
    }

    [Fact]
    public async Task Text_codes_get_numbers_and_only_those_that_are_numbers_are_added_up()
    {
        var study = await CreateAsync();

        await ImportAsync(
            study,
            $"record_id,{Week}\n1,2026-02-01,1,0.5,A,,,,,2\n2,2026-02-01,1,\"0,50\",a,,,,,2\n3,2026-02-01,1,1,NA,,,,,2"
        );

        Assert.Equal(["1,2,1,,", "1,2,2,,", "1,1,3,,"], await AnswersAsync(study));
        Assert.Equal(["1.5", "1.5", "2"], await ScoresAsync(study, "total"));
        Assert.Contains(Draft("").Notes, note =>
            note.StartsWith("week.nonsense: a calculation", StringComparison.Ordinal)
        );
        Assert.Equal(
            3,
            (await study.ImportForms((await study.Get("exports/answers.csv")).Text, "").Ok()).Counts().Unchanged
        );
    }

    [Theory]
    [InlineData("{ A: 3 }", "'A' must be one of the item's codes")]
    [InlineData("{ '1': 2 }", "1 is one of the item's codes, and cannot stand for another.")]
    public void Text_codes_must_fit_the_item(string codes, string fault) =>
        Assert.StartsWith(
            fault,
            Assert
                .Single(
                    ProtocolReader
                        .Read(Importing.Protocol.Replace("q1, codes: 0..3", $"q1, codes: 0..2, textCodes: {codes}"))
                        .Faults
                )
                .Message
        );

    [Theory]
    [InlineData("", "2 (1)", true)]
    [InlineData("values=codes", "2 (1)", false)]
    [InlineData("values=labels", "1 (0)", false)]
    public async Task A_choice_whose_labels_are_numbers_is_read_by_code_unless_the_user_says_otherwise(
        string option,
        string floor,
        bool warns
    )
    {
        var study = await CreateAsync();

        var report = await ImportAsync(study, "record_id,floor\n1,1", option);

        Assert.Equal(floor, (string)(await study.Get("participants/1").Ok())["fields"]["floor"]);
        Assert.Equal(warns, NoticesOf(report).Contains("Codes and labels differ in floor."));
    }

    [Theory]
    [InlineData(",0,0,0", null)]
    [InlineData(",0,0,", null)]
    [InlineData(",0,0,2", false)]
    [InlineData("40,0,0,0", false)]
    [InlineData(",0,1,0", false)]
    public async Task An_empty_box_is_a_no_only_on_a_form_that_somebody_has_opened(string intake, bool? stick)
    {
        var study = await CreateAsync();

        await ImportAsync(
            study,
            $"record_id,age,aids___1,aids___2,intake_complete,{Week}\n1,{intake},2026-02-01,3,,,0,0,0,0,2"
        );

        Assert.Equal(stick, (bool?)(await study.Get("participants/1").Ok())["fields"]["aids___1"]);
    }

    [Theory]
    [InlineData(
        "2026-01-31 19:30:00",
        "redcap-zone=America/Chicago",
        "2026-02-01T01:30:00Z",
        "were read as those of America/Chicago"
    )]
    [InlineData("2026-01-31 19:30:00", "", "2026-01-31T10:30:00Z", "name it in the option 'redcap-zone'")]
    [InlineData("2025-11-02 01:30:00", "redcap-zone=America/Chicago", "2025-11-02T06:30:00Z", "the earlier of the two")]
    public async Task Survey_timestamps_are_in_the_zone_of_the_server(
        string stamp,
        string option,
        string expected,
        string notice
    )
    {
        var study = await CreateAsync();

        var report = await ImportAsync(study, $"record_id,{Week}\n1,{stamp},3,,,,,,,2", option);

        Assert.Equal(expected, (string)(await study.Items("scores"))[0]["completedAt"]);
        Assert.Contains(notice, NoticesOf(report));
        Assert.Equal(
            !expected.StartsWith("2026-02", StringComparison.Ordinal),
            (await study.Deviations()).Contains("1 baseline beforeConsent")
        );
    }

    [Fact]
    public async Task A_timestamp_that_dates_enrollment_gives_the_day_at_the_site_and_a_typed_time_is_the_site_s_already()
    {
        var study = await CreateAsync();

        await study
            .Post(
                "imports/redcap?enrolled=intake_timestamp&completed=seen&redcap-zone=America/Chicago",
                $"record_id,intake_timestamp,seen,{Week}\n1,2026-01-31 19:30:00,2026-02-01 12:00,,3,,,,,,,2",
                ("Content-Type", "text/csv")
            )
            .Ok();

        Assert.Equal("2026-02-01", (string)(await study.Get("participants/1").Ok())["enrolledOn"]);
        Assert.Equal("2026-02-01T03:00:00Z", (string)(await study.Items("scores"))[0]["completedAt"]);
    }

    private static ProjectDraft Draft(string missingCodes)
    {
        var xml = $"""
            <ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" xmlns:r="https://projectredcap.org">
            <Study><r:MissingDataCodes>{missingCodes}</r:MissingDataCodes></Study></ODM>
            """;
        using var table = DictionaryFile.Open(new MemoryStream(Encoding.UTF8.GetBytes(Dictionary)), new());
        return new(
            DictionaryFile.Read(table),
            ProjectDesign.Read(new MemoryStream(Encoding.UTF8.GetBytes(xml))).Value,
            new(null, "Asia/Seoul", "en", [])
        );
    }

    private static Task<JsonNode> ImportAsync(StudyApi study, string export, string option = "") =>
        study.Post($"imports/redcap?enrolled=2026-02-01&{option}", export, ("Content-Type", "text/csv")).Ok();

    private static string NoticesOf(JsonNode report) => string.Join('\n', report["notices"].AsArray());

    /// <summary>The five items of each form, by participant.</summary>
    private static async Task<IEnumerable<string>> AnswersAsync(StudyApi study)
    {
        var rows = (await study.Get("exports/answers.csv"))
            .Text.TrimEnd()
            .Split('\n')
            .Select(row => row.Split(','))
            .ToList();
        return rows.Skip(1).Select(row => string.Join(',', row.Skip(Array.IndexOf(rows[0], "walks")).Take(5)));
    }

    private static async Task<IEnumerable<string>> ScoresAsync(StudyApi study, string scale) =>
        (await study.Items("scores"))
            .OrderBy(item => (string)item["participant"])
            .Select(item => $"{item["scores"][scale]}");

    private Task<StudyApi> CreateAsync(string missingCodes = "") =>
        server.NewStudyAsync(Draft(missingCodes).Protocols["protocol.yaml"]);
}
