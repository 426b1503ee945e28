using System.Xml.Linq;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Exports.Sdtm;
using QorTrial.Application.Exports.Source;
using QorTrial.Application.Monitoring;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Monitoring;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using Task = System.Threading.Tasks.Task;

namespace QorTrial.Tests.Exports;

[Collection<SharedServer>]
public sealed class StandardExportTests(TrialServer server)
{
    [Fact]
    public async Task Odm_and_Dataset_JSON_meet_their_schemas_with_data_and_without()
    {
        foreach (var study in new[] { await ExportedStudy.OnAsync(server), await server.NewStudyAsync() })
        {
            (await OdmFile.OfAsync(study)).AssertValid();
            new SdtmFiles(await study.Datasets()).AssertValid();
        }
    }

    [Fact]
    public async Task Odm_transactions_add_up_to_the_data_as_it_stands()
    {
        var odm = await OdmFile.OfAsync(await ExportedStudy.OnAsync(server));
        var values = odm.Replay();
        string Value(string visit, string instrument, int repeat, string item) =>
            values.GetValueOrDefault(
                $"007/SE.visit.{visit}/F.instrument.{instrument}/{repeat}/IG.instrument.{instrument}/I.{item}"
            );

        odm.AssertNoDanglingReference();
        Assert.Equal(
            ("3", null, "1"),
            (
                Value("baseline", "cesd", 1, "answer.cesd.q1"),
                Value("baseline", "cesd", 1, "answer.cesd.q2"),
                Value("baseline", "cesd", 1, "answer.cesd.q3")
            )
        );
        Assert.Equal("2026-02-01T08:00:00+09:00", Value("baseline", "cesd", 1, "completedAt"));
        Assert.Equal(
            (null, "12.5"),
            (Value("baseline", "vas", 1, "answer.vas.q1"), Value("baseline", "vas", 2, "answer.vas.q1"))
        );
        Assert.Equal(
            ("true", "false"),
            (Value("week1", "vas", 1, "superseded"), Value("week1", "vas", 2, "superseded"))
        );
        Assert.Equal(
            ExportedStudy.Awkward.Replace('\v', '\uFFFD'),
            values["007/SE.participant/F.entry/IG.entry/I.field.remark"]
        );
        Assert.Contains(odm.All("TranslatedText"), text =>
            text.Value == "질문 4" && (string)text.Attribute(XNamespace.Xml + "lang") == "ko"
        );
        Assert.StartsWith(ExportSource.SyntheticNotice, odm.All("StudyDescription").Single().Value);
    }

    [Fact]
    public async Task An_Odm_correction_says_who_where_when_and_why()
    {
        var study = await ExportedStudy.OnAsync(server);
        var odm = await OdmFile.OfAsync(study);
        var stored = (await study.Items("participants/007/history")).Single(entry =>
            (string)entry["type"] == "form_corrected"
        );

        var correction = odm.All("ItemData")
            .Single(item =>
                (string)item.Attribute("ItemOID") == "I.answer.cesd.q1"
                && (string)item.Attribute("TransactionType") == "Update"
            );
        var audit = correction
            .Elements()
            .Single()
            .Elements()
            .ToDictionary(part => part.Name.LocalName, part => part.FirstAttribute?.Value ?? part.Value);
        Assert.Equal(
            (string)stored["actor"],
            odm.All("User").Single(user => (string)user.Attribute("OID") == audit["UserRef"]).Value
        );
        Assert.Equal(("L.seoul", $"{stored["sequence"]}"), (audit["LocationRef"], audit["SourceID"]));
        Assert.Equal(TrialServer.Instant((string)stored["recordedAt"]), TrialServer.Instant(audit["DateTimeStamp"]));
        Assert.Equal(ExportedStudy.Awkward.Replace('\v', '\uFFFD'), audit["ReasonForChange"]);
        Assert.Superset(
            new HashSet<string> { "Wrong person", "Taken again", "@home", "+39 did not answer" },
            odm.All("ReasonForChange").Select(reason => reason.Value).ToHashSet()
        );
        Assert.All(odm.All("FormData"), form => Assert.Equal("AuditRecord", form.Elements().First().Name.LocalName));
    }

    [Fact]
    public async Task Sdtm_counts_days_at_the_site_and_has_no_day_zero()
    {
        var sdtm = new SdtmFiles(await (await ExportedStudy.OnAsync(server)).Datasets());

        sdtm.AssertSound();
        Assert.Equal(
            [
                "-2|2026-02-01|2026-02-03|50|U|NOT ASSIGNED|ITA",
                "007|2026-02-01|2026-02-10|40|F|NOT ASSIGNED|KOR",
                "X3|||17|U|SCREEN FAILURE|KOR",
            ],
            sdtm.Select("dm", "SUBJID", "RFSTDTC", "RFENDTC", "AGE", "SEX", "ARMNRS", "COUNTRY")
                .Order(StringComparer.Ordinal)
        );
        Assert.Superset(
            new HashSet<string>
            {
                "INFORMED CONSENT OBTAINED|-1",
                "ENTERED INTO TRIAL|1",
                "COMPLETED|10",
                "LOST TO FOLLOW-UP|3",
                "SCREEN FAILURE|",
            },
            sdtm.Select("ds", "DSDECOD", "DSSTDY").ToHashSet()
        );
        Assert.Equal(
            ["INCL01|Aged 18 or more|N|2026-02-02"],
            sdtm.Select("ie", "IETESTCD", "IETEST", "IEORRES", "IEDTC")
        );
        Assert.Equal(
            ["baseline|Y|-1|1", "baseline|Y|1|1", "week1|Y|10|10"],
            sdtm.Select("sv", "VISIT", "SVOCCUR", "SVSTDY", "SVENDY").Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            ["FORM COMPLETED LATE|10", "FORM MISSED|1"],
            sdtm.Select("dv", "DVDECOD", "DVSTDY").Order(StringComparer.Ordinal)
        );
        Assert.Superset(
            new HashSet<string>
            {
                "CESD001|Option 3|3||||2026-02-01T08:00:00|1",
                "CESD002|||NOT DONE|||2026-02-01T08:00:00|1",
                "VASS01|12.5|12.5|||Y|2026-01-31|-1",
                "QSALL|||NOT DONE|@home|||",
            },
            sdtm.Select("qs", "QSTESTCD", "QSORRES", "QSSTRESN", "QSSTAT", "QSREASND", "QSDRVFL", "QSDTC", "QSDY")
                .ToHashSet()
        );
    }

    [Fact]
    public void Instruments_whose_ids_begin_alike_share_no_test_code()
    {
        var instruments = Array.ConvertAll(["sf36v1", "sf36v2", "qualeffo41"], BuiltInInstruments.Find);
        var codes = new TestCodes(instruments);

        var tests = instruments
            .SelectMany(one =>
                one.Items.Select(item => codes.Of(one, item)).Concat(one.Scales.Select(scale => codes.Of(one, scale)))
            )
            .ToList();
        Assert.Distinct(tests.Select(test => test.Code));
        Assert.Distinct(tests.Select(test => test.Name));
        Assert.All(tests, test => Assert.Matches(@"^[A-Z][A-Z0-9]{0,7}\|.{1,40}$", $"{test.Code}|{test.Name}"));
    }

    [Fact]
    public async Task Each_Fhir_response_is_valid_and_answers_its_questionnaire()
    {
        var lines = (await (await ExportedStudy.OnAsync(server)).Export("fhir.ndjson")).Text.TrimEnd('\n').Split('\n');

        // The SDK validates as it reads, and throws at a fault.
        var resources = Array.ConvertAll(lines, line => new FhirJsonDeserializer().Deserialize<Resource>(line));
        var (questionnaires, responses) = (
            resources.OfType<Questionnaire>().ToDictionary(form => form.Url),
            resources.OfType<QuestionnaireResponse>().ToList()
        );
        Assert.Equal((2, 4), (questionnaires.Count, responses.Count));
        Assert.Distinct(resources.Select(resource => resource.Id));
        Assert.All(resources, resource => Assert.Equal("HTEST", resource.Meta.Security.Single().Code));
        foreach (
            var (response, item) in responses.SelectMany(
                response => response.Item,
                (response, item) => (response, item)
            )
        )
        {
            var (asked, answer) = (
                questionnaires[response.Questionnaire].Item.Single(known => known.LinkId == item.LinkId),
                item.Answer.Single().Value
            );
            Assert.True(
                answer is Coding chosen
                    ? asked.AnswerOption.Exists(option => ((Coding)option.Value).Code == chosen.Code)
                    : asked.AnswerOption.Count == 0
            );
        }

        var corrected = responses.Single(response =>
            response.Status == QuestionnaireResponse.QuestionnaireResponseStatus.Amended
        );
        Assert.Equal(("007", "2026-02-01T08:00:00+09:00"), (corrected.Subject.Identifier.Value, corrected.Authored));
        Assert.Equal("Option 3", ((Coding)corrected.Item.Single(item => item.LinkId == "q1").Answer[0].Value).Display);
        Assert.DoesNotContain(corrected.Item, item => item.LinkId == "q2");
        Assert.Contains(questionnaires[corrected.Questionnaire].Item, item => item.Text == "Question 4");
    }

    [Fact]
    public async Task Odm_has_each_signature_and_each_step_of_a_query_for_their_own_site_only()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1");
        var (monitor, investigator) = (
            await server.GrantAsync(study.Study, "monitor"),
            await Support.Person.JoinAsync(server, new Grant(Role.Investigator, study.Study, "seoul"))
        );
        await monitor.Post("participants/P1/queries", new { field = "age", text = "Is <50> right?" }).Ok();
        await study.Post($"queries/{(await study.Items("queries"))[0]["id"]}/answer", new { text = "Yes" }).Ok();
        var hash = (string)(await study.Items("participants/P1/history"))[^1]["hash"];
        Assert.False(
            (
                await server
                    .Services.GetRequiredService<Signing>()
                    .SignAsync(
                        investigator.Caller,
                        study.Study,
                        "P1",
                        SignatureMeaning.Review,
                        hash,
                        Support.Person.Password,
                        null
                    )
            ).IsRefused
        );

        var odm = await OdmFile.OfAsync(study);

        odm.AssertNoDanglingReference();
        Assert.NotEmpty(odm.Replay());
        Assert.Equal(
            ["Query 1 was raised about the field age. Is <50> right?", "Query 1 was answered. Yes"],
            odm.All("Comment").Select(comment => comment.Value)
        );
        Assert.Equal(["open", "answered"], odm.All("FlagValue").Select(flag => flag.Value));
        Assert.Equal(
            [$"U.{investigator.Id}", "L.seoul", "SD.review"],
            Assert.Single(odm.All("Signature")).Elements().Attributes().Select(reference => reference.Value)
        );
        Assert.Empty(
            (await OdmFile.OfAsync(await server.GrantAsync(study.Study, "monitor", "jeonju"))).All("SubjectData")
        );
        odm.AssertValid();
    }

    [Theory]
    [InlineData("Female (0)", "F")]
    [InlineData("male", "M")]
    [InlineData("Not reported (9)", "U")]
    public void Sex_is_coded_from_an_option_with_or_without_its_REDCap_code(string option, string code) =>
        Assert.Equal(code, Demographics.SexOf(option));
}
