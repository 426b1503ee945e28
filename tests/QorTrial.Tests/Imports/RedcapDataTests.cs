using System.Globalization;
using System.Text.RegularExpressions;
using QorTrial.Testing;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using static QorTrial.Tests.Imports.DraftFolder;
using static QorTrial.Tests.Imports.FormFiles;

namespace QorTrial.Tests.Imports;

/// <summary>
/// A project is drafted with its forms, imported and exported. The comparison knows only REDCap's files and the
/// exported ones, and shares no code with the import.
/// </summary>
[Collection<SharedServer>]
public sealed class RedcapDataTests(TrialServer server, ITestOutputHelper output) : IDisposable
{
    /// <summary>Synthetic. Medicines repeat in two events, and the event "extra" repeats as a whole.</summary>
    private const string Export = """
        record_id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,joined,name,aids___1,aids___2,pains___a,pains___b,old,twice,main_complete,exam_timestamp,pulse,hurts,signs___1,signs____2,signs___unk,exam_complete,drug,dose,drugs_complete
        1,start_arm_1,,,2026-01-05,Ada Example,0,0,0,0,9,140,2,2026-01-05 10:00:00,70,1,1,1,0,2,,,
        1,start_arm_1,drugs,1,,,,,,,,,,,,,,,,,Iron,"1,5",2
        1,start_arm_1,drugs,3,,,,,,,,,,,,,,,,,Zinc,2,0
        1,later_arm_1,,,,,,,,,,,,,,,0,0,0,0,,,
        1,later_arm_1,drugs,1,,,,,,,,,,,,,,,,,Salt,3,2
        1,extra_arm_1,,1,,,,,,,,,,[not completed],80,0,0,0,0,0,,,
        1,extra_arm_1,,2,,,,,,,,,,2026-02-01 09:00:00,UNK,,0,0,1,2,,,
        2,start_arm_1,,,2026-01-06,Bo Example,1,0,0,0,,99,2,,,,0,0,0,0,,,
        2,later_arm_1,,,,,,,,,,,,,60,0,0,0,0,1,,,
        """;

    private static readonly string[][] Variables =
    [
        Row("joined", validation: "date_ymd"),
        Row("name", identifier: "y"),
        Row("aids", "checkbox", choices: "1, Stick | 2, Glasses"),
        Row("pains", "checkbox", choices: "A, Head | B, Back", branching: "[hurts] = '1'"),
        Row("old", "radio", choices: "1, Now | 9, Gone", tags: "@HIDDEN @HIDECHOICE='9'"),
        Row("twice", "calc", choices: "[pulse] * 2"),
        Row("pulse", validation: "integer", form: "exam"),
        Row("hurts", "yesno", form: "exam"),
        Row("signs", "checkbox", choices: "1, Fever | -2, Rash", form: "exam"),
        Row("drug", form: "drugs"),
        Row("dose", validation: "number_comma_decimal", form: "drugs"),
    ];

    private readonly DraftFolder draft = new();

    public void Dispose() => draft.Dispose();

    [Theory]
    [InlineData("dag", "[0-9-]{10}", 3)]
    [InlineData("longitudinal", "date_enrolled", 3)]
    [InlineData("survey", "prescreening_survey_timestamp", 2)]
    public async Task Every_value_of_a_public_project_comes_back(string project, string suggested, int records)
    {
        var (dictionary, data) = (
            Repository.ReferenceData($"redcap/{project}/dictionary.csv"),
            Repository.ReferenceData($"redcap/{project}/data.csv")
        );
        var xml = Path.Combine(Path.GetDirectoryName(data), "project.xml");
        await draft.RunAsync(
            0,
            [dictionary, "--forms", "--export", data, .. File.Exists(xml) ? ["--project", xml] : Array.Empty<string>()]
        );
        var enrolled = Regex
            .Match(draft.Printed, $@"qortrial import redcap \S+ --study \S+ --enrolled ({suggested})\n")
            .Groups[1]
            .Value;

        // A project with no date is offered the real today, which the server's clock has not reached.
        enrolled = Regex.Replace(enrolled, "^[0-9-]+$", TrialServer.Today[..10]);
        var (exported, notices) = (new List<Dictionary<string, string>>(), "");

        foreach (var protocol in draft.ProtocolTexts())
        {
            var study = await server.NewStudyAsync(protocol);
            notices += (await ImportAsync(study, File.ReadAllBytes(data), enrolled).Ok()).Notices();
            var again = await ImportAsync(study, File.ReadAllBytes(data), enrolled).Ok();
            Assert.Equal("{}", again["events"].ToJsonString());
            Assert.DoesNotContain(await study.Items("queries"), query => (string)query["check"] == "hidden");
            exported.AddRange(await FillingsAsync(study));
        }

        var differences = Compare(File.ReadAllText(dictionary), File.ReadAllText(data), exported);
        Assert.Equal(records, exported.DistinctBy(row => row["participant"]).Count());
        Assert.Empty(differences);
        Assert.DoesNotContain("differs from what its formula gives", notices);
    }

    [Fact]
    public async Task Every_repeat_comes_back_and_unopened_forms_stay_empty()
    {
        var study = await CreateAsync();

        var report = await ImportAsync(study, Export).Ok();

        Assert.Equal(
            [
                "1 start_arm_1 1 dose: 1,5 is 1.5",
                "1 later_arm_1 1 drug: Salt is Iron",
                "1 later_arm_1 1 dose: 3 is 1.5",
                "1 extra_arm_1 2 pulse: UNK is ",
                "1 extra_arm_1 2 signs___unk: 1 is ",
                "2 start_arm_1  twice: 99 is ",
            ],
            Compare(Csv(Variables), Export, await FillingsAsync(study))
        );
        Assert.Equal(["1|Iron", "3|Zinc", "1001|Salt"], await study.ExportedAsync("drugs", "occurrence", "drug"));
        Assert.Equal(
            [
                "1|start_arm_1||2026-01-05T10:00:00Z|",
                "1|extra_arm_1|1|2026-03-01|",
                "1|extra_arm_1|2|2026-02-01T09:00:00Z|pulse=unknown; signs=unknown",
                "2|later_arm_1||2026-01-06|",
            ],
            await study.ExportedAsync("exam", "participant", "visit", "occurrence", "completedAt", "missing")
        );
        Assert.Equal(["0|0", "1|"], await study.ExportedAsync("main", "aids___1", "pains___a"));
        Assert.Empty(await study.Items("queries"));
        Assert.Contains("Row 9: the file's twice differs", report.Notices());
        Assert.Contains("Rows 4, 7: a form that REDCap calls incomplete", report.Notices());
        Assert.Contains("Rows 2, 9, 10: a form with no date was given its visit's target day", report.Notices());
        Assert.Contains("Those of later_arm_1 are numbered from 1001", report.Notices());
    }

    [Fact]
    public async Task A_later_export_adds_instances_and_moves_none_and_one_with_labels_or_NA_is_the_same()
    {
        var study = await CreateAsync();
        await ImportAsync(study, Export).Ok();
        var labelled = Export
            .Replace("Example,0,0,0,0,9,140,2,", "Example,Unchecked,Unchecked,Unchecked,Unchecked,Gone,140,Complete,")
            .Replace("70,1,1,1,0,2", "70,Yes,Checked,Rash,,Complete")
            .Replace(",UNK,", ",Unknown (UNK),");
        var fromR = Regex.Replace(Export, "(?m)(?<=,)(?=,|$)", "NA");

        Assert.Equal("{}", (await ImportAsync(study, labelled).Ok())["events"].ToJsonString());
        Assert.Equal(
            "{}",
            (await ImportAsync(study, Regex.Replace(Export, "(?m)^[12]", "$0.0")).Ok())["events"].ToJsonString()
        );
        Assert.Equal("{}", (await ImportAsync(study, fromR).Ok())["events"].ToJsonString());
        await ImportAsync(study, Export + "\n1,start_arm_1,drugs,4,,,,,,,,,,,,,,,,,Tea,1,2").Ok();

        Assert.Equal(
            ["1|Iron", "3|Zinc", "4|Tea", "1001|Salt"],
            await study.ExportedAsync("drugs", "occurrence", "drug")
        );
    }

    [Fact]
    public async Task A_repeat_that_the_protocol_has_no_place_for_and_an_identifying_date_are_refused()
    {
        var study = await CreateAsync();

        Assert.Equal(
            ["11 redcap_repeat_instance"],
            await ImportAsync(study, Export + "\n2,later_arm_1,exam,2,,,,,,,,,,,61,0,0,0,0,1,,,").Faults()
        );
        Assert.Equal(
            ["1"],
            await ImportAsync(study, "Record ID,Pulse,Complete?\n1,60,Complete", "2026-01-05").Faults()
        );
        await ImportAsync(study, Export, "name").Refused(422, "enrolled");
    }

    private static Task<Reply> ImportAsync(StudyApi study, object export, string enrolled = "joined") =>
        study.Post($"imports/redcap?enrolled={enrolled}", export, ("Content-Type", "text/csv"));

    private static async Task<List<Dictionary<string, string>>> FillingsAsync(StudyApi study) =>
        [
            .. (await study.FormFilesAsync())
                .Where(file => file.Key is not ("codebook" or "read" or "participants"))
                .SelectMany(file => RowsOf(file.Value)),
        ];

    private static bool IsSame(string given, string back) =>
        given == back.Replace("T", given.Contains('T') ? "T" : " ")
        || (
            decimal.TryParse(given, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && decimal.TryParse(back, NumberStyles.Float, CultureInfo.InvariantCulture, out var other)
            && number == other
        );

    /// <summary>
    /// Each cell of a variable that is no identifier, where the export has something else. A box's 0 may come back
    /// blank only if none of the variable's boxes is ticked.
    /// </summary>
    private List<string> Compare(string dictionary, string data, List<Dictionary<string, string>> exported)
    {
        var variables = RowsOf(dictionary).Select(row => row.Values.ToList()).ToList();
        var (id, compared) = (
            variables[0][0],
            variables.Skip(1).Where(row => row[10] == "").Select(row => row[0]).ToHashSet()
        );
        var (differences, values) = (new List<string>(), 0);
        foreach (var row in RowsOf(data))
        {
            var (visit, instance) = (
                row.GetValueOrDefault("redcap_event_name", "baseline"),
                row.GetValueOrDefault("redcap_repeat_instance", "")
            );
            var isLog = row.GetValueOrDefault("redcap_repeat_instrument", "") != "";
            var fillings = exported.FindAll(filling =>
                (filling["participant"], filling["visit"], filling["occurrence"])
                == (row[id], isLog ? "" : visit, instance)
            );
            foreach (var (column, given) in row.Where(cell => compared.Contains(cell.Key.Split("___")[0])))
            {
                var back = fillings.Find(filling => filling.ContainsKey(column))?[column] ?? "";
                var isUnticked =
                    column.Contains("___")
                    && (
                        column.EndsWith("___unk", StringComparison.Ordinal)
                            ? given == "0"
                            : row.All(cell =>
                                !cell.Key.StartsWith(column.Split("___")[0] + "___", StringComparison.Ordinal)
                                || cell.Key.EndsWith("___unk", StringComparison.Ordinal)
                                || cell.Value != "1"
                            )
                    );
                values += given != "" && IsSame(given, back) ? 1 : 0;
                if (!IsSame(given, back) && !(isUnticked && back == ""))
                {
                    differences.Add($"{row[id]} {visit} {instance} {column}: {given} is {back}");
                }
            }
        }

        output.WriteLine($"{values} values came back.");
        return differences;
    }

    private async Task<StudyApi> CreateAsync()
    {
        await draft.FormsOfAsync(Variables, "--export", draft.Save("data.csv", Export));
        return await server.NewStudyAsync(draft.ProtocolTexts().Single());
    }
}
