using System.Text;
using QorTrial.Application.Imports.Redcap;
using QorTrial.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Testing;
using QorTrial.Tests.Http;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Imports;

[Collection<SharedServer>]
public sealed class RedcapTests(TrialServer server) : IDisposable
{
    private const string Dictionary = """
        field_name,form_name,field_type,field_label,select_choices_or_calculations,text_validation_type_or_show_slider_number,identifier
        record_id,intake,text,Record,,,
        surname,intake,text,Surname,,,y
        ward,intake,radio,Ward,"1, East | 2, West",,y
        joined,intake,text,Joined,,date_ymd,
        sex,intake,radio,Sex,"1, Male | 2, Female",,
        m1,mood,radio,"<p>Feeling <b>""low""</b>?</p>","2, Often | 0, Never, really | 1, Rarely",,
        m2,mood,yesno,Sleep?,,,
        score,mood,calc,Score,"sum([m1], [m2])",,
        pain,aches,checkbox,Where?,"1, Head | 2, Back",,
        seen,aches,text,Date seen,,date_ymd,
        """;

    private const string Project = """
        <ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" xmlns:r="https://projectredcap.org"><Study><StudyName>Aches</StudyName>
        <r:DataAccessGroups group_name="North Clinic"/><r:DataAccessGroups group_name="South"/>
        <StudyEventDef r:UniqueEventName="start_arm_1" r:DayOffset="1"><FormRef r:FormName="intake"/><FormRef r:FormName="mood"/></StudyEventDef>
        <StudyEventDef r:UniqueEventName="week_arm_1" r:DayOffset="8" r:OffsetMin="1" r:OffsetMax="2"><FormRef r:FormName="mood"/><FormRef r:FormName="aches"/></StudyEventDef>
        </Study></ODM>
        """;

    private const string Export = """
        record_id,redcap_event_name,redcap_data_access_group,surname,ward,joined,sex,mood_timestamp,m1,m2,score,mood_complete,pain___1,pain___2,seen,aches_complete
        01,start_arm_1,north_clinic,Zzyzx,1,2026-02-01,2,2026-02-01 09:30:00,2,1,3,2,,,,
        01,week_arm_1,north_clinic,,,,,,,,,0,0,0,2026-02-11,2
        02,start_arm_1,south,Zzyzx,2,2026-02-02,1,[not completed],,,,0,,,,
        02,week_arm_1,south,,,,,,1,,1,2,0,0,2026-02-09,0
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_drafted_study_takes_its_export_with_events_as_visits_and_groups_as_sites()
    {
        var notes = await DraftAsync(
            0,
            Save("dictionary.csv", Dictionary),
            "--project",
            Save("project.xml", Project),
            "--time-zone",
            "Europe/Rome"
        );
        var study = await CreateAsync("protocol.yaml");

        await study.Post("imports/redcap", Export).Refused(422, "enrolled");
        Assert.Equal(
            ["1 sex"],
            await study.Post("imports/redcap?enrolled=joined", "sex,record_id,joined\n1,01,2026-02-01").Faults()
        );
        Assert.Equal(
            ["3 aches_timestamp", "5 mood_timestamp"],
            await study.Post("imports/redcap?enrolled=joined", Export).Faults()
        );
        Assert.Equal(
            (5, 0, 0),
            (await study.Post("imports/redcap?enrolled=joined&completed=seen", Export).Ok()).Counts()
        );

        Assert.Equal(
            [
                "01 north_clinic start_arm_1 mood onTime 3",
                "01 north_clinic week_arm_1 aches late ",
                "02 south week_arm_1 mood onTime 1",
            ],
            (await study.Items("scores"))
                .Select(item =>
                    $"{item["participant"]} {item["site"]} {item["visit"]} {item["instrument"]} {item["status"]} {item["scores"]["score"]}"
                )
                .Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            """{"joined":"2026-02-01","sex":"Female (2)"}""",
            (await study.Get("participants/01").Ok())["fields"].ToJsonString()
        );
        Assert.False(
            (bool)await server.SqlAsync("select exists (select from mt_events where data::text like '%Zzyzx%')")
        );
        Assert.Contains("- intake.ward: an identifier", notes, StringComparison.Ordinal);
        var question = (await study.Get("wording/mood/en").Ok())["items"][0];
        Assert.Equal("Feeling \"low\"? Never, really", $"{question["question"]} {question["options"][1]["text"]}");
    }

    [Fact]
    public async Task A_document_type_is_not_read_and_no_draft_is_overwritten()
    {
        var dictionary = Save("dictionary.csv", Dictionary);

        Assert.Contains(
            "(DTD)",
            await DraftAsync(1, dictionary, "--project", Save("dtd.xml", $"<!DOCTYPE ODM [<!ENTITY a 'b'>]>{Project}")),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "no column 'Variable / Field Name'",
            await DraftAsync(1, Save("export.csv", Export)),
            StringComparison.Ordinal
        );
        await DraftAsync(0, dictionary);
        Assert.Contains("exists, and nothing was written", await DraftAsync(1, dictionary), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Each_arm_of_the_longitudinal_sample_becomes_a_study_that_takes_its_own_records()
    {
        static string Sample(string name) => Repository.ReferenceData($"redcap/longitudinal/{name}");
        await DraftAsync(0, Sample("dictionary.csv"), "--project", Sample("project.xml"));
        var (first, second, export) = (
            await CreateAsync("protocol-arm-1.yaml"),
            await CreateAsync("protocol-arm-2.yaml"),
            File.ReadAllBytes(Sample("data.csv"))
        );
        const string Route = "imports/redcap?enrolled=date_enrolled&undated=target";

        await first.Post(Route, export).Ok();
        await second.Post(Route, export).Ok();

        var visit = ProtocolReader
            .Read(File.ReadAllText(Path.Combine(scratch.Folder, "draft", "protocol-arm-2.yaml")))
            .Value.FindVisit("first_visit_arm_2");
        Assert.Equal((10, 2, 2), (visit.Offset.Days, visit.EarlyDays, visit.LateDays));
        Assert.Equal(["100", "220"], (await first.Items("participants")).Select(item => (string)item["id"]));
        Assert.Equal(26, (await first.Items("scores")).Count);
        Assert.Equal("missed", (string)(await second.Form("304", "enrollment_arm_2", "contact_info"))["status"]);
        Assert.Equal(0, (int)(await first.Post(Route, export).Ok())["created"]);
        Assert.False(
            (bool)
                await server.SqlAsync(
                    "select exists (select from mt_events where data::text ~ 'Zharko|Lenox|555-1212|gmail|1983-09-23|Besnik')"
                )
        );
    }

    [Theory]
    [InlineData("dag", "2018-01-01", "daga daga dagb")]
    [InlineData("survey", "prescreening_survey_timestamp", "main main")]
    public async Task A_classic_sample_is_drafted_and_its_untouched_forms_are_no_submissions(
        string project,
        string enrolled,
        string sites
    )
    {
        var export = Repository.ReferenceData($"redcap/{project}/data.csv");
        await DraftAsync(0, Repository.ReferenceData($"redcap/{project}/dictionary.csv"), "--export", export);
        var study = await CreateAsync("protocol.yaml");

        await study.Post($"imports/redcap?enrolled={enrolled}", File.ReadAllBytes(export)).Ok();

        Assert.Equal(sites, string.Join(' ', (await study.Items("participants")).Select(item => item["site"])));
        Assert.Empty(await study.Items("scores"));
        Assert.Null((await study.Items("participants"))[0]["fields"]["dob"]);
    }

    [Fact]
    public async Task A_limit_that_is_no_number_is_listed_as_not_carried_over()
    {
        var dictionary =
            Dictionary.Split('\n')[0]
            + ",text_validation_min\nrecord_id,body,text,Record,,,,\nheight,body,text,Height,,number,,130 cm\nweight,body,text,Weight,,number,,30";

        Assert.Equal(
            ["- body.height: a limit that is not a number."],
            (await DraftAsync(0, Save("dictionary.csv", dictionary)))
                .Split('\n')
                .Where(note => note.Contains("a limit", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task A_large_project_with_text_codes_gives_a_protocol_that_is_accepted()
    {
        var forms = Enumerable
            .Range(1, 660)
            .Select(item => $"\nv{item},f{Math.Min(item, 60)},radio,Any?,\"yes, Yes | no, No\",,");
        var dictionary = Dictionary.Split('\n')[0] + "\nrecord_id,intake,text,Record,,," + string.Concat(forms);

        await DraftAsync(0, Save("dictionary.csv", dictionary));

        var protocol = ProtocolReader.Read(File.ReadAllText(Path.Combine(scratch.Folder, "draft", "protocol.yaml")));
        Assert.Equal((60, 601), (protocol.Value.Instruments.Count, protocol.Value.Instruments["f60"].Items.Count));
    }

    [Fact]
    public void A_project_in_the_code_page_that_it_declares_is_read()
    {
        var xml =
            $"<?xml version='1.0' encoding='windows-1252'?>{Project.Replace("Aches", "Café", StringComparison.Ordinal)}";

        Assert.Equal("Café", ProjectDesign.Read(new MemoryStream(Encoding.Latin1.GetBytes(xml))).Value.Title);
    }

    private string Save(string name, string text)
    {
        File.WriteAllText(Path.Combine(scratch.Folder, name), text);
        return Path.Combine(scratch.Folder, name);
    }

    private async Task<string> DraftAsync(int code, params string[] arguments)
    {
        using var printed = new StringWriter();
        var exit = await CommandLine.RunAsync(
            ["redcap", "draft", .. arguments, "--out", Path.Combine(scratch.Folder, "draft")],
            printed,
            printed
        );
        Assert.True(exit == code, printed.ToString());
        return printed.ToString();
    }

    /// <summary>Creates the drafted study, and loads the wording of its instruments.</summary>
    private async Task<StudyApi> CreateAsync(string name)
    {
        var protocol = File.ReadAllText(Path.Combine(scratch.Folder, "draft", name));
        var study = await server.NewStudyAsync(protocol);
        foreach (var instrument in ProtocolReader.Read(protocol).Value.Instruments.Keys)
        {
            await study
                .Put(
                    $"wording/{instrument}/en",
                    File.ReadAllBytes(Path.Combine(scratch.Folder, "draft", "wording", $"{instrument}.en.csv"))
                )
                .Ok();
        }

        return study;
    }
}
