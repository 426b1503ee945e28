using System.Text;
using QorTrial.Domain.Protocols;
using static QorTrial.Tests.Imports.DraftFolder;

namespace QorTrial.Tests.Imports;

/// <summary>A whole project in a draft with forms.</summary>
public sealed class RedcapFormsTests : IDisposable
{
    private const string Project = """
        <ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" xmlns:r="https://projectredcap.org"><Study>
        <r:MissingDataCodes>UNK, Unknown | unk, Again | -9, Lost in the post | -8, Lost in the post</r:MissingDataCodes>
        <r:RepeatingEvent r:UniqueEventName="extra_arm_1"/><r:RepeatingInstrument r:RepeatInstrument="drugs"/>
        <r:Surveys form_name="mood"/><r:Surveys form_name="drugs"/>
        <StudyEventDef r:UniqueEventName="start_arm_1"><FormRef r:FormName="main"/></StudyEventDef>
        <StudyEventDef r:UniqueEventName="logs_arm_1"><FormRef r:FormName="drugs"/></StudyEventDef>
        <StudyEventDef r:UniqueEventName="week_arm_1" r:DayOffset="7" r:OffsetMax="9999"><FormRef r:FormName="mood"/></StudyEventDef>
        <StudyEventDef r:UniqueEventName="extra_arm_1"><FormRef r:FormName="mood"/></StudyEventDef>
        <StudyEventDef r:UniqueEventName="start_arm_2" r:ArmNum="2"><FormRef r:FormName="main"/><FormRef r:FormName="mood"/></StudyEventDef>
        </Study></ODM>
        """;

    private static readonly string[][] Rows =
    [
        Row("age", validation: "integer", branching: "[low] = 1"),
        Row(
            "low",
            "yesno",
            form: "mood",
            branching: "[start_arm_1][age] > 17 or [start_arm_2][age] > 17",
            tags: "@READONLY-SURVEY"
        ),
        Row("why", form: "mood", branching: "[logs_arm_1][drug][last-instance] <> ''"),
        Row("drug", form: "drugs"),
        Row("old", form: "qor15"),
    ];

    private readonly DraftFolder draft = new();

    public void Dispose() => draft.Dispose();

    [Fact]
    public async Task A_project_s_events_repeats_surveys_and_missing_codes_are_carried()
    {
        var first = await draft.FormsOfAsync(Rows, "--project", draft.Save("project.xml", Project));

        Assert.Equal(
            "start_arm_1: main; week_arm_1: mood; extra_arm_1*: mood; no_event*: qor15; logs: drugs",
            Outline(first)
        );
        Assert.Equal("start_arm_2: main mood; no_event*: qor15; logs: ", Outline(draft.Protocols()[1]));
        Assert.Equal(
            [
                "[start_arm_1][age] > 17 or '' > 17",
                "[drug][last-instance] <> ''",
                "'' > 17 or [start_arm_2][age] > 17",
                "'' <> ''",
            ],
            draft.Protocols().SelectMany(arm => arm.Instruments["mood"].Items).Select(item => item.ShowIf.Text)
        );
        Assert.Contains("[low] is not in this visit or an earlier one", draft.LossesOf("age"));
        Assert.Equal(["mood"], first.Instruments.Values.Where(form => form.IsForParticipants).Select(form => form.Id));
        Assert.True(first.Instruments["mood"].FindItem("low").IsReadOnly);
        Assert.Equal(
            ["unknown UNK", "lost-in-the-post -9 -8"],
            first
                .MissingReasons.Where(reason => reason.Codes.Count > 0)
                .Select(reason => $"{reason.Id} {string.Join(' ', reason.Codes)}")
        );
    }

    [Fact]
    public async Task An_export_shows_events_repeats_and_sites()
    {
        const string Export = """
            record_id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,redcap_data_access_group,age,main_complete,low,mood_complete,drug,drugs_complete
            1,start_arm_1,,,north,40,2,,,,
            1,extra_arm_1,,1,north,,,1,2,,
            1,start_arm_1,drugs,1,north,,,,,Salt,2
            2,start_arm_1,,,south,50,2,,,,
            2,week_arm_1,,,south,,,,0,,
            """;

        var protocol = await draft.FormsOfAsync(Rows, "--export", draft.Save("export.csv", Export));

        Assert.Equal(
            "start_arm_1: main; week_arm_1: mood; extra_arm_1*: mood; no_event*: qor15; logs: drugs",
            Outline(protocol)
        );
        Assert.Equal(["north", "south"], protocol.Sites.Select(site => site.Id));
    }

    [Fact]
    public async Task A_dictionary_alone_has_the_events_that_its_logic_reads_and_a_list_says_what_repeats()
    {
        var repeats = draft.Save("repeats.csv", "form_name,custom_form_label\ndrugs,[drug]\ngone,");

        var protocol = await draft.FormsOfAsync(Rows.Where(row => row[0] != "why"), "--repeats", repeats);

        Assert.Equal("start_arm_1: main mood qor15; start_arm_2: main; logs: drugs", Outline(protocol));
        Assert.Equal(Rows[1][11], protocol.Instruments["mood"].Items[0].ShowIf.Text);
        Assert.Contains("the dictionary lacks this form", draft.LossesOf("gone"));
        var dictionary = draft.Save("dictionary.csv", Csv(Rows));
        await draft.RunAsync(2, dictionary, "--repeats", repeats);
        await draft.RunAsync(1, dictionary, "--forms", "--repeats", dictionary);
        Assert.Contains("another of REDCap's files", draft.Printed);
    }

    [Fact]
    public async Task A_project_in_which_everything_repeats_gets_a_scheduled_visit()
    {
        var protocol = await draft.FormsOfAsync([], "--repeats", draft.Save("repeats.csv", "form_name\nmain"));

        Assert.Equal("enrolled: enrolled; logs: main", Outline(protocol));
    }

    [Fact]
    public async Task A_variable_given_twice_or_with_no_type_stays_as_an_item_and_is_named()
    {
        var protocol = await draft.FormsOfAsync([
            Row("x", ""),
            Row("x"),
            Row("x_2", branching: "[week_arm_1][main_complete] = 2"),
        ]);

        Assert.Equal(["record_id", "x", "x_3", "x_2"], protocol.Instruments["main"].Items.Select(item => item.Id));
        Assert.StartsWith("its name, 'x', which is given twice", draft.LossesOf("x_3"));
        Assert.StartsWith("its type", draft.LossesOf("x"));
        Assert.NotNull(protocol.Instruments["main"].FindItem("x_2").ShowIf);
    }

    [Fact]
    public async Task Without_the_flag_the_draft_says_what_forms_would_add()
    {
        await draft.RunAsync(0, draft.Save("dictionary.csv", Csv(Rows)));

        Assert.DoesNotContain(draft.Protocols()[0].Instruments.Values, instrument => instrument.IsForm);
        Assert.Matches(@"With --forms, .*\(3 here\), branching logic \(3\)", draft.Printed);
    }

    [Fact]
    public async Task A_form_of_thousands_of_variables_is_split_and_keeps_its_logic_however_much_is_lost()
    {
        var rows = Enumerable
            .Range(1, 2500)
            .Select(number => Row($"v{number}", branching: number % 2 == 0 ? "[v1] = 1" : $"[gone{number}] = 1"));

        var protocol = await draft.FormsOfAsync(rows);

        Assert.Equal("baseline: main main_2; logs: ", Outline(protocol));
        Assert.Equal(
            1250,
            protocol.Instruments.Values.SelectMany(form => form.Items).Count(item => item.ShowIf is not null)
        );
        Assert.StartsWith("its branching logic", draft.LossesOf("v2499"));
    }

    [Fact]
    public async Task Any_cells_give_a_protocol_that_passes_and_has_every_variable()
    {
        var random = new Random(7);
        string Any(params string[] cells) => cells[random.Next(cells.Length)];
        string Odd() =>
            Any(
                "",
                "",
                "null",
                "~",
                "*a: [b] # c",
                "\"\\",
                "\u0001\u0085\uFFFE",
                "<p></p>",
                "{v1}",
                "1|1|",
                "1, a | 2, b",
                "-5",
                "1e40",
                "0.00000000000123",
                "31/12/1899",
                "today",
                "[v2]",
                "[v3(1)] = 1",
                "[a_arm_1][v4]",
                "[v5][9-instance]",
                "한글 😀",
                random.Next(20) == 0 ? new('x', 21_000) : "x"
            );
        var rows = Enumerable
            .Range(0, 600)
            .Select(number =>
                Row(
                    Any("v", "v", "v", "V", "é ", "_", new('v', 101)) + number,
                    Any(
                        "text",
                        "text",
                        "calc",
                        "radio",
                        "checkbox",
                        "slider",
                        "descriptive",
                        "yesno",
                        "notes",
                        "file",
                        "?"
                    ),
                    Odd(),
                    Odd(),
                    Any("", "integer", "number", "date_mdy", "datetime_ymd", "time", "email", "ssn"),
                    Odd(),
                    Odd(),
                    Odd(),
                    Any(
                        "",
                        "@FORCE-MINMAX",
                        "@HIDECHOICE='1,2'",
                        "@NONEOFTHEABOVE=1",
                        $"@CALCTEXT({Odd()})",
                        $"@CALCDATE({Odd()}, 1, 'd'",
                        "#NAME?"
                    ),
                    Any("main", "My Form", "my_form", "한글", "true", "a.b", new('f', 70)),
                    Odd(),
                    Odd(),
                    Any("", "y"),
                    Any("", "y"),
                    Any("", "y")
                )
            );

        var protocol = await draft.FormsOfAsync(rows);

        Assert.Equal(601, protocol.Instruments.Values.Sum(form => form.Items.Count));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Stray_bytes_in_a_dictionary_that_is_otherwise_UTF_8_are_read_as_Western(bool isMarked)
    {
        var halves = Csv(Row("x", label: "Température ≥ 38 %°C")).Split("%°");
        byte[] bytes =
        [
            .. isMarked ? Encoding.UTF8.Preamble : [],
            .. Encoding.UTF8.GetBytes(halves[0]),
            0x92,
            0xB0,
            .. Encoding.UTF8.GetBytes(halves[1]),
        ];

        await draft.RunAsync(0, draft.Save("dictionary.csv", bytes), "--forms");

        Assert.Equal("Température ≥ 38 ’°C", draft.Protocols()[0].Instruments["main"].Items[1].Label);
        Assert.Contains("Line 3 is the first with bytes that are not UTF-8", draft.Printed);
    }

    [Fact]
    public async Task A_dictionary_in_another_script_s_code_page_is_not_taken_for_stray_bytes()
    {
        var path = draft.Save(
            "dictionary.csv",
            CodePagesEncodingProvider
                .Instance.GetEncoding(1251)
                .GetBytes(Csv(Row("x", label: "Фамилия и имя пациента")))
        );

        await draft.RunAsync(1, path, "--forms");
        await draft.RunAsync(0, path, "--forms", "--encoding", "windows-1251");

        Assert.Equal("Фамилия и имя пациента", draft.Protocols()[0].Instruments["main"].Items[1].Label);
    }

    /// <summary>An unscheduled visit has a star.</summary>
    private static string Outline(Protocol protocol) =>
        string.Concat(
            protocol.AllVisits.Select(visit =>
                $"{visit.Id}{(visit.IsUnscheduled ? "*" : "")}: {string.Join(' ', visit.Instruments)}; "
            )
        ) + $"logs: {string.Join(' ', protocol.Logs.Select(log => log.Id))}";
}
