using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using QorTrial.Web.Pages.Management;
using static QorTrial.Tests.Pages.FormStudy;

namespace QorTrial.Tests.Pages;

[Collection<SharedServer>]
public sealed partial class CaseReportPageTests(TrialServer server)
{
    private const string Dated = "completedAt=1/3/2026";
    private const string Contact = "participants/P1/visits/baseline/forms/contact";

    [Fact]
    public async Task Every_impossible_value_is_listed_at_once_and_nothing_is_stored()
    {
        var study = await server.NewFormStudyAsync();
        var events = await server.EventCountAsync();

        var page = await study
            .PostForm(
                $"{Every}/entry",
                $"{Dated}&step=save&answers.admitted=3/4/25&answers.fever=46&answers.ward=X&answers.signs=a&answers.signs=&answers.pain=1&missing.pain=refused"
            )
            .Shows(422);

        Assert.All(
            [
                "Admitted: Expected a date such as 31/12/2026",
                "46 is above the greatest",
                "'X' is retired",
                "Signs: 'None of these' cannot",
                "Pain: This has both",
            ],
            fault => Assert.Contains(fault, page)
        );
        Assert.Equal(events, await server.EventCountAsync());
    }

    [Fact]
    public async Task A_site_s_stated_order_reads_its_dates_and_what_a_page_does_not_ask_is_not_taken()
    {
        var study = await server.NewFormStudyAsync(order: "mdy");

        await study
            .PostForm(
                $"{Every}/entry",
                "completedAt=3/1/2026&step=save&answers.admitted=2/3/2026&answers.signs=&answers.source=x&answers.secret=1&answers.days=9"
            )
            .Shows(303);

        var form = await study.Form("P1", "baseline", "every");
        Assert.Equal(
            ("2026-02-03", "[]", 26),
            ((string)form["answers"]["admitted"], form["answers"]["signs"].ToJsonString(), (int)form["scores"]["days"])
        );
        Assert.Null(form["answers"]["source"] ?? form["answers"]["secret"]);
    }

    [Fact]
    public async Task A_correction_keeps_a_colleague_s_change_and_stops_once_where_both_changed_an_answer()
    {
        var study = await server.NewFormStudyAsync();
        await study
            .PostForm($"{Vitals}/entry", $"{Dated}&step=save&answers.weight=70&answers.sbp=120&answers.dbp=80")
            .Shows(303);
        var opened = InputsOf(await study.Page($"{Vitals}/correction"));
        await study
            .PostForm($"{Vitals}/correction", Body(opened, "answers.sbp=130", "reason=First", "step=save"))
            .Shows(303);

        await study
            .PostForm($"{Vitals}/correction", Body(opened, "answers.weight=71", "reason=Second", "step=save"))
            .Shows(303);
        var stopped = study.PostForm(
            $"{Vitals}/correction",
            Body(opened, "answers.sbp=140", "reason=Third", "step=save")
        );

        Assert.Contains("a colleague has answered '130'", await stopped.Shows(422));
        Assert.Equal("71 130 80", await VitalsAsync(study));
        await study
            .PostForm($"{Vitals}/correction", Body(InputsOf(await stopped), "reason=Third", "step=save"))
            .Shows(303);
        Assert.Equal("71 140 80", await VitalsAsync(study));
    }

    [Fact]
    public async Task Two_colleagues_finish_one_form_without_overwriting_each_other()
    {
        var study = await server.NewFormStudyAsync();
        var (nurse, events) = (
            await server.GrantAsync(study.Study, "coordinator", "leeds"),
            await server.EventCountAsync()
        );
        var opened = InputsOf(await study.Page($"{Vitals}/entry"));

        await study
            .PostForm($"{Vitals}/entry", Body(opened, "answers.weight=70", "answers.dbp=eighty", "step=unfinished"))
            .Shows(303);
        Assert.Contains(
            "a colleague has answered '70'",
            await nurse.PostForm($"{Vitals}/entry", Body(opened, "answers.weight=75", "step=unfinished")).Shows(422)
        );
        await nurse.PostForm($"{Vitals}/entry", Body(opened, "answers.sbp=120", "step=unfinished")).Shows(303);

        Assert.Equal(events, await server.EventCountAsync());
        Assert.Contains("P1: Vital signs, baseline Saved by coordinator", await nurse.Page("worklist").Shows());
        var taken = InputsOf(await study.Page($"{Vitals}/entry"));
        Assert.Equal("eighty", taken["answers.dbp"]);
        await nurse.PostForm($"{Vitals}/entry", Body(taken, "answers.height=170", "step=unfinished")).Shows(303);
        var review = study.PostForm($"{Vitals}/entry", Body(taken, "answers.dbp=80", "step=save"));
        Assert.Contains("A colleague has changed 1 answer", await review.Shows());
        await study.PostForm($"{Vitals}/entry", Body(InputsOf(await review), "step=save")).Shows(303);

        Assert.Equal("70 120 80", await VitalsAsync(study));
        Assert.DoesNotContain("Unfinished", await nurse.Page("participants/P1").Shows());
        Assert.Contains(
            "has changed since",
            await nurse.PostForm($"{Vitals}/entry", Body(taken, "step=unfinished")).Shows(422)
        );
    }

    [Fact]
    public async Task An_unfinished_form_follows_its_participant_and_is_only_for_those_who_enter_data_there()
    {
        var study = await server.NewFormStudyAsync();
        var (leeds, seoul) = (
            await server.GrantAsync(study.Study, "coordinator", "leeds"),
            await server.GrantAsync(study.Study, "coordinator", "seoul")
        );
        var monitor = await server.GrantAsync(study.Study, "monitor");
        await leeds.PostForm($"{Every}/entry", "answers.admitted=3/2/2026&step=unfinished").Shows(303);

        Assert.DoesNotContain(
            "Unfinished",
            await seoul.Page("worklist").Shows()
                + await monitor.Page("worklist").Shows()
                + await monitor.Page("participants/P1").Shows()
        );
        await study.PostForm("participants/P1/move", "site=seoul&date=2026-03-01&reason=Moved").Shows(303);
        await study.PostForm("participants/P1/id", "id=P2&reason=Mistyped").Shows(303);

        Assert.DoesNotContain("Unfinished", await leeds.Page("worklist").Shows());
        Assert.Contains("P2: Every kind", await seoul.Page("worklist").Shows());
        var entry = "participants/P2/visits/baseline/forms/every/entry";
        var page = await seoul.Page(entry);
        Assert.Equal("2026-02-03", InputsOf(page)["answers.admitted"]);
        await seoul.PostForm($"{entry}/discard", "basis=stale").Shows(409);
        await seoul
            .PostForm(
                $"{entry}/discard",
                $"basis={Input().Matches(page.Text).First(input => input.Groups[1].Value == "basis").Groups[2]}"
            )
            .Shows(303);
        Assert.DoesNotContain("Unfinished", await seoul.Page("worklist").Shows());
    }

    [Fact]
    public async Task Identifying_values_are_shown_to_the_site_alone_and_an_erasure_leaves_none_anywhere()
    {
        var study = await server.NewFormStudyAsync();
        await study.PostForm($"{Contact}/entry", $"{Dated}&step=save&answers.phone=0113-496-0771").Shows(303);
        await study.PostForm($"{Every}/entry", "answers.email=unfinished0771@example.org&step=unfinished").Shows(303);
        Assert.Contains("0113-496-0771", await study.Page(Contact).Shows());
        Assert.Contains(
            "Telephone Identifying, not shown",
            await (await server.GrantAsync(study.Study, "committee")).Page(Contact).Shows()
        );
        Assert.Contains("unfinished0771", await server.EveryRowAsync());
        await study.PostForm("participants/P1/lock", "reason=Closed").Shows(303);
        await study.PostForm($"{Vitals}/entry", "answers.weight=70&step=unfinished").Shows(409);

        await study.PostForm("participants/P1/erasure", "reason=Asked").Shows(303);

        Assert.DoesNotMatch("496-0771|unfinished0771", await server.EveryRowAsync());
        Assert.Contains("Telephone Erased", await study.Page(Contact).Shows());
        Assert.Contains("Date of birth Erased Age 56 years", await study.Page("participants/P1").Shows());
    }

    [Fact]
    public async Task A_log_s_rows_are_added_once_corrected_voided_and_seen_as_they_were()
    {
        var study = await server.NewFormStudyAsync();
        var opened = InputsOf(await study.Page($"{Log}/entry"));
        await study.PostForm($"{Log}/entry", Body(opened, "answers.drug=Heparin", "step=unfinished")).Shows(303);
        await study.PostForm($"{Log}/entry", Body(opened, "answers.drug=Asprin", "step=save")).Shows(303);
        await study.PostForm($"{Log}/entry", Body(opened, "answers.drug=Asprin", "step=save")).Shows(422);
        await study.Post("cuts", new { name = "first" }).Ok();

        var unfinished = $"{Log}/{Regex.Match((await study.Page(Log)).Text, @"entry\?unfinished=\d+")}";
        await study.PostForm(unfinished, Body(InputsOf(await study.Page(unfinished)), "step=save")).Shows(303);
        await study.PostForm($"{Log}/2/correction", "answers.started=3/2025&reason=Found&step=save").Shows(303);
        await study.PostForm($"{Log}/1/void", "reason=Wrong").Shows(303);

        var now = await study.Page(Log).Shows();
        Assert.Contains("Row 2 Heparin Mar 2025", now);
        Assert.DoesNotMatch("Asprin|Unfinished", now);
        var then = await study.Page($"{Log}?asOf=first").Shows();
        Assert.Contains("Row 1 Asprin", then);
        Assert.DoesNotMatch("Heparin|Add a row|Correct", then);
        await study.Page($"{Log}/1").Shows(404);
        await study.Page("participants/P1/logs/vitals/entry").Shows(404);
    }

    [Fact]
    public async Task A_questionnaire_s_pages_show_and_keep_the_reason_for_a_blank()
    {
        const string Form = "participants/P1/visits/baseline/forms/qor15";
        var study = await server.NewFormStudyAsync();
        await study
            .PostForm($"{Form}/entry", "completedAt=2026-03-01&step=save&answers.q1=3&missing.q2=refused")
            .Shows(303);

        await study
            .PostForm(
                $"{Form}/correction",
                "step=save&reason=Misread&answers.q1=4&missing.q2=refused&was.missing.q2=refused"
            )
            .Shows(303);

        Assert.Equal("""{"q2":"refused"}""", (await study.Form("P1", "baseline", "qor15"))["missing"].ToJsonString());
        Assert.Contains("Refused", await study.Page(Form).Shows());
    }

    [Fact]
    public async Task Fields_take_logic_and_reasons_as_forms_do()
    {
        var study = await server.NewFormStudyAsync();

        await study
            .PostForm(
                "screening",
                "id=P2&site=leeds&screenedOn=2026-03-01&fields.born=3/2/1970&fields.sex=M&missing.pregnant=not-applicable"
            )
            .Shows(303);

        Assert.Contains(
            "Date of birth 3 Feb 1970 Age 56 years Sex Male Pregnant Missing: Not applicable",
            await study.Page("participants/P2").Shows()
        );
        Assert.DoesNotContain("Pregnant", await study.Page("participants/P1").Shows());
    }

    [Fact]
    public async Task The_largest_form_visit_and_protocol_fit_the_pages()
    {
        var items = string.Join(
            ", ",
            Enumerable.Range(1, 2000).Select(number => $"{{ id: i{number}, type: integer }}")
        );
        string[] forms = [.. Enumerable.Range(1, 500).Select(number => $"f{number}")];
        var protocol = $$"""
            id: largest
            title: Largest
            sites: [{ id: leeds, timeZone: Europe/London }]
            visits: [{ id: baseline, anchor: enrollment, day: 0, forms: [{{string.Join(", ", forms)}}] }]
            forms:
            {{string.Join(
                '\n',
                forms.Select(form =>
                    $"  {form}: {{ title: Form {form}, items: [{(form == "f1" ? items : "{ id: a, type: text }")}] }}"
                )
            )}}
            """;
        var study = await server.NewFormStudyAsync(protocol);
        var entry = "participants/P1/visits/baseline/forms/f1/entry";

        await study.PostForm(entry, Body(InputsOf(await study.Page(entry)), "answers.i2000=7", "step=save")).Shows(303);

        Assert.Contains("1 of 500 forms received", await study.Page("participants/P1").Shows());
        Assert.Contains("and 493 more", await study.Page("worklist").Shows());
        var padded =
            $"{protocol.Replace("id: largest", "id: padded", StringComparison.Ordinal)}\n#{new string('x', 7 << 20)}";
        await server
            .Admin.Post(
                "/new-study",
                $"{Upload.Previewed}={Upload.HandOn(padded)}",
                ("Content-Type", "application/x-www-form-urlencoded")
            )
            .Shows(303);
    }

    /// <summary>What a page's boxes and hidden inputs hold.</summary>
    private static Dictionary<string, string> InputsOf(Reply page) =>
        Input()
            .Matches(page.Text)
            .GroupBy(input => input.Groups[1].Value, input => WebUtility.HtmlDecode(input.Groups[2].Value))
            .ToDictionary(input => input.Key, input => input.Last());

    private static string Body(Dictionary<string, string> inputs, params string[] changes) =>
        string.Join(
            '&',
            inputs
                .Where(input => !changes.Any(change => change.StartsWith($"{input.Key}=", StringComparison.Ordinal)))
                .Select(input => $"{input.Key}={Uri.EscapeDataString(input.Value)}")
                .Concat(changes)
        );

    private static async Task<string> VitalsAsync(StudyApi study) =>
        (await study.Form("P1", "baseline", "vitals"))["answers"] is JsonObject answers
            ? $"{answers["weight"]} {answers["sbp"]} {answers["dbp"]}"
            : null;

    [GeneratedRegex("""<input (?:type="hidden"|id="[^"]*") name="([^"]*)"(?: value="([^"]*)")?""")]
    private static partial Regex Input();
}
