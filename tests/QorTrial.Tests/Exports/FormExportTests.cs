using System.Text.RegularExpressions;
using System.Xml.Linq;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using QorTrial.Application.Exports;
using QorTrial.Tests.Http;
using QorTrial.Tests.Imports;
using QorTrial.Tests.Support;
using Task = System.Threading.Tasks.Task;

namespace QorTrial.Tests.Exports;

/// <summary>Forms, logs and unscheduled visits in the formats other than <c>forms.zip</c>.</summary>
[Collection<SharedServer>]
public sealed class FormExportTests(TrialServer server)
{
    [Theory]
    [InlineData("")]
    [InlineData("?asOf=interim")]
    [InlineData("?site=seoul")]
    public async Task No_format_has_an_identifying_item_its_value_or_its_digest(string query)
    {
        var study = await FormStudy.OnAsync(server);
        var history = (await study.Get("participants/007/history")).Text;
        List<string> digests =
        [
            .. Regex.Matches(history, "\"digest\": ?\"([0-9a-f]{64})\"").Select(found => found.Groups[1].Value),
        ];
        Assert.Equal(FormStudy.Identifiers.Length, digests.Distinct().Count());

        // This caller sees the values on the participant's page.
        var coordinator = await server.GrantAsync(study.Study, "coordinator", "seoul");
        Assert.Contains("Hong Gildong", (await coordinator.Get("participants/007")).Text);
        foreach (
            var (caller, format) in new[] { study, coordinator }.SelectMany(caller =>
                ExportFormat.All.Select(format => (caller, format))
            )
        )
        {
            var text = TableExportTests.Unpacked(await caller.Export(format.Name + query));
            Assert.All([.. FormStudy.Identifiers, .. digests, "patient_name", "record_number", "prescriber"], hidden =>
                Assert.DoesNotContain(hidden, text)
            );
            Assert.DoesNotMatch(@"(?<!\[)born\b", text);
        }
    }

    [Fact]
    public async Task The_csv_tables_have_every_type_each_repeat_and_the_reasons()
    {
        var study = await FormStudy.OnAsync(server);

        Assert.Equal(
            "participant,site,visit,instrument,occurrence,completedAt,secondsToComplete,missedReason,afterWithdrawal,"
                + "weight,height,bmi,smokes,pulse,grade,signs___n,signs___1.5,signs___1-5,seen,remark,height_missing,seen_missing\n"
                + "007,seoul,baseline,vitals,,2026-02-01,,,,80,200,20,yes,,-1,1,0,1,2026-02-01T09:30,\"'=1+1, \"\"a\\\"\"\r\n통증 😀\r\",,\n"
                + "007,seoul,extra,vitals,1,2026-02-01,,,,240,,60,no,,01,0,0,0,,,device,not-done\n"
                + "007,seoul,extra,vitals,2,2026-02-01,,,,-1.5,,-0.4,,,NA,,,,,NA,,\n",
            (await study.Export("answers.csv?instrument=vitals&site=seoul")).Text
        );
        var answers = (await study.Export("answers.csv")).Text;
        Assert.Matches($"\n007,seoul,,{FormStudy.LongLog},2,.*,Aspirin,2024[,\n]", answers);
        Assert.Matches("\n007,seoul,baseline,cesd,,2026-02-01,,,,,1,+refused,", answers);
        Assert.Contains(
            "\n007,seoul,extra,vitals,1,2026-02-01,2026-02-01,received,no,1,,60\n",
            (await study.Export("scores.csv?instrument=vitals")).Text
        );
        Assert.Matches(
            "enrolledOn,age,sex,aids____1,aids___g,wakes,.*,wakes_missing\n007,.*,54,1,1,0,,.*,not-asked\nP2,.*,,,,,06:30,",
            (await study.Export("participants.csv")).Text
        );
    }

    [Fact]
    public async Task The_csv_tables_import_into_a_fresh_study_with_the_same_answers()
    {
        var (study, fresh) = (await FormStudy.OnAsync(server), await server.NewStudyAsync(FormStudy.Protocol));
        var answers = (await study.Export("answers.csv?asOf=interim&site=seoul")).Text;

        await fresh.ImportPeople((await study.Export("participants.csv?asOf=interim")).Bytes).Ok();
        await fresh.ImportForms(answers, "").Ok();

        // A table keeps neither the kind of a line break nor a text's outer spaces, and a log's row is dated when
        // saved.
        static string Essence(string csv) => Regex.Replace(csv, $@"[\r\u3000]|(?<={FormStudy.LongLog},\d,)[^,]*", "");
        Assert.Equal(Essence(answers), Essence((await fresh.Export("answers.csv?site=seoul")).Text));
    }

    [Fact]
    public async Task A_study_of_questionnaires_gets_a_column_of_reasons_only_where_it_has_one()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1", surgery: "2026-02-20");
        await study.Post("cuts", new { name = "before" }).Ok();
        var before = (await study.Export("answers.csv")).Text;
        await study
            .Post(
                "participants/P1/submissions",
                new
                {
                    visit = "preop",
                    instrument = "qor40",
                    completedAt = "2026-02-19",
                    answers = new { q2 = 3 },
                    missing = new { q1 = "refused" },
                }
            )
            .Ok();

        Assert.Matches(
            "afterWithdrawal,q1,q2.*,q1_missing\n.*,,3,+refused\n",
            (await study.Export("answers.csv")).Text
        );
        Assert.DoesNotContain("_missing", before);
        Assert.Equal(before, (await study.Export("answers.csv?asOf=before")).Text);
        Assert.Equal(before, (await study.Export("answers.csv?site=jeonju")).Text);
    }

    [Fact]
    public async Task The_workbook_has_a_sheet_for_each_form_and_loses_no_long_text()
    {
        var sheets = TableExportTests.Sheets((await (await FormStudy.OnAsync(server)).Export("study.xlsx")).Bytes);

        Assert.Superset(
            new HashSet<string> { "vitals", "codebook_2", "unused", FormStudy.LongLog[..27] },
            sheets.Keys.ToHashSet()
        );
        Assert.Equal<object>(
            [80.0, 200.0, 20.0, 1.0, null, "-1", 1.0, 0.0, 1.0, "2026-02-01T09:30", FormStudy.Remark],
            sheets["vitals"][1][8..19]
        );
        var rest = sheets["Long texts"].Skip(1).ToList();
        Assert.All(rest, part => Assert.Equal<object>(["vitals", "S5"], part[..2]));
        List<string> parts = [(string)sheets["vitals"][4][18], .. rest.Select(part => (string)part[3])];
        Assert.Equal(FormStudy.LongNote, string.Concat(parts));
        Assert.All(parts, part => Assert.InRange(part.Length, 1, 32_767));

        Assert.Contains(sheets["Codebook"], row => row is ["vitals", "height", "vitals", "1", _, _, "Height", ..]);
        Assert.Contains(sheets["Codebook"], row => row is ["vitals", "grade", .., "01", "Same", _]);
        var described = sheets["Codebook"].Select(row => (row[0], row[1])).ToHashSet();
        Assert.All(sheets.Keys.Except(["About", "Codebook", "Long texts"]), sheet =>
            Assert.All(sheets[sheet][0], column => Assert.Contains((sheet, column), described))
        );
    }

    [Fact]
    public async Task Odm_has_repeats_boxes_reasons_recalculations_and_automatic_queries()
    {
        var odm = await OdmFile.OfAsync(await FormStudy.OnAsync(server));
        var values = odm.Replay();
        string Vitals(string visit, string item) =>
            values.GetValueOrDefault($"007/SE.visit.{visit}/F.instrument.vitals/1/IG.instrument.vitals/I.{item}");
        string Started(int row) =>
            values.GetValueOrDefault(
                $"007/SE.logs/F.instrument.{FormStudy.LongLog}/{row}/IG.instrument.{FormStudy.LongLog}/I.answer.{FormStudy.LongLog}.started"
            );
        string Defined(string kind, string id, string attribute) =>
            (string)odm.All(kind).Single(definition => (string)definition.Attribute("OID") == id).Attribute(attribute);

        odm.AssertNoDanglingReference();
        Assert.Equal(FormStudy.Remark, Vitals("baseline", "answer.vitals.remark"));
        Assert.Equal(
            ("true", "false", null),
            (
                Vitals("baseline", "answer.vitals.signs.N"),
                Vitals("extra/1", "answer.vitals.signs.N"),
                Vitals("extra/2", "answer.vitals.signs.N")
            )
        );
        Assert.Equal(
            ("60", "device"),
            (Vitals("extra/1", "score.vitals.bmi"), Vitals("extra/1", "missing.answer.vitals.height"))
        );
        Assert.Equal(("2024", "2024-03-05"), (Started(2), Started(3)));
        Assert.DoesNotContain("Wrong", values.Values);
        Assert.Equal("not-asked", values["007/SE.participant/F.entry/IG.entry/I.missing.field.wakes"]);
        Assert.Equal(
            "61",
            values["P2/SE.visit.baseline/F.instrument.vitals/1/IG.instrument.vitals/I.answer.vitals.pulse"]
        );
        Assert.Equal("Yes", Defined("StudyEventDef", "SE.visit.extra", "Repeating"));
        Assert.Equal("partialDate", Defined("ItemDef", $"I.answer.{FormStudy.LongLog}.started", "DataType"));
        Assert.Equal("kg", Defined("MeasurementUnit", "MU.kg", "Name"));
        Assert.Contains(odm.All("ItemData"), (XElement data) =>
            (string)data.Attribute("Value") == "60" && data.Value.Contains("Recalculated", StringComparison.Ordinal)
        );
        Assert.Contains(odm.All("Comment"), comment =>
            comment.Value.Contains("automatically (range)", StringComparison.Ordinal)
        );
        Assert.Contains(odm.All("Comment"), comment =>
            comment.Value.Contains("ended by itself", StringComparison.Ordinal)
        );
        odm.AssertValid();
    }

    [Fact]
    public async Task Fhir_types_each_answer_and_says_why_one_is_absent()
    {
        var lines = (await (await FormStudy.OnAsync(server)).Export("fhir.ndjson")).Text.TrimEnd('\n').Split('\n');
        var resources = Array.ConvertAll(lines, line => new FhirJsonDeserializer().Deserialize<Resource>(line));
        var questionnaires = resources.OfType<Questionnaire>().ToDictionary(form => form.Url);
        var responses = resources.OfType<QuestionnaireResponse>().ToList();
        List<QuestionnaireResponse> Of(string form) =>
            responses.FindAll(response => questionnaires[response.Questionnaire].Identifier[0].Value == form);
        static string Told(QuestionnaireResponse response, params string[] links) =>
            string.Join(
                " | ",
                links.Select(link =>
                    response.Item.Find(item => item.LinkId == link) is not { } item
                        ? "blank"
                        : string.Join(
                            ", ",
                            item.Answer.Select(answer =>
                                answer.Value switch
                                {
                                    null => $"absent {answer.Extension.Single().Value}",
                                    Coding coding => $"{coding.Code}={coding.Display}",
                                    var value => $"{value.TypeName} {value}",
                                }
                            )
                        )
                )
            );

        Assert.All(responses, response =>
            Assert.Empty(
                response
                    .Item.Select(item => item.LinkId)
                    .Except(questionnaires[response.Questionnaire].Item.Select(item => item.LinkId))
            )
        );
        Assert.Equal(
            [
                "blank | integer 200 | decimal 20 | boolean true | -1=Same | N=Nausea, 1-5=Some | dateTime 2026-02-01T09:30:00+09:00 | blank",
                "integer 1 | absent unknown | decimal 60 | boolean false | 01=Same |  | absent not-performed | blank",
                "integer 2 | blank | decimal -0.4 | blank | NA=NA | blank | blank | blank",
                "blank | blank | blank | blank | 1.50==심함\\ | blank | blank | integer 61",
            ],
            Of("vitals")
                .Select(response =>
                    Told(response, "form.occurrence", "height", "bmi", "smokes", "grade", "signs", "seen", "pulse")
                )
        );
        Assert.Equal(
            ["blank | date 2024 Completed", "blank | date 2024-03-05 Amended"],
            Of(FormStudy.LongLog).Select(response => $"{Told(response, "form.visit", "started")} {response.Status}")
        );
        Assert.Equal("absent asked-declined", Told(Of("cesd").Single(), "q1"));
        Assert.Equal(
            ["Standing height", "Height"],
            questionnaires
                .Values.SelectMany(form => form.Item)
                .Where(item => item.LinkId == "height")
                .Select(item => item.Text)
        );
        var signs = questionnaires[Of("vitals")[0].Questionnaire].Item.Single(item => item.LinkId == "signs");
        Assert.Equal((true, 3), (signs.Repeats, signs.AnswerOption.Count));
    }

    [Fact]
    public async Task Sdtm_has_unscheduled_visits_and_keeps_forms_out_of_the_questionnaires()
    {
        var sdtm = new SdtmFiles(await (await FormStudy.OnAsync(server)).Datasets());

        sdtm.AssertSound();
        Assert.Equal(["CESD", "VAS"], sdtm.Select("qs", "QSCAT").Distinct());
        Assert.Contains("CESD001|NOT DONE|Refused", sdtm.Select("qs", "QSTESTCD", "QSSTAT", "QSREASND"));
        Assert.Contains("VAS001|30|extra 2", sdtm.Select("qs", "QSTESTCD", "QSSTRESN", "VISIT"));
        Assert.Equal(
            ["1|baseline|Y", "2.00001|extra 1|", "2.00002|extra 2|", "1|baseline|Y"],
            sdtm.Select("sv", "VISITNUM", "VISIT", "SVPRESP")
        );
        Assert.Contains("007|54|F", sdtm.Select("dm", "SUBJID", "AGE", "SEX"));
        sdtm.AssertValid();
    }
}
