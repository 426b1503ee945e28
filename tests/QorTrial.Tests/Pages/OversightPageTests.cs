using System.Text.RegularExpressions;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Pages;

[Collection<SharedServer>]
public sealed class OversightPageTests(TrialServer server)
{
    [Fact]
    public async Task The_past_is_read_only_says_so_and_leads_on_to_the_same_moment()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1", surgery: "2026-02-26");
        await study.Submit("P1", "preop", "2026-02-25T16:00", "vas", 12).Ok();
        await study.PostForm("cuts/new", "name=First").Shows(303);
        await study
            .Post(
                "participants/P1/corrections",
                new
                {
                    visit = "preop",
                    instrument = "vas",
                    reason = "Misread",
                    answers = new { q1 = 77 },
                }
            )
            .Ok();
        await study.Enrol("P2");

        foreach (
            var path in new[]
            {
                "participants",
                "deviations",
                "participants/P1",
                "participants/P1/history",
                "participants/P1/visits/preop/forms/vas",
                "participants/P1/visits/preop/forms/vas/explanation",
            }
        )
        {
            var page = study.Page($"{path}?asOf=First");
            Assert.Contains("This is the past, and it is read-only.", await page.Shows(), StringComparison.Ordinal);
            Assert.DoesNotMatch(@"\b(P2|77|Misread|Enter|Correct|Withdraw|Lock|Screen a person)\b", await page.Shows());
        }

        Assert.Contains(
            "/forms/vas?asOf=First\"",
            (await study.Page("participants/P1?asOf=First")).Text,
            StringComparison.Ordinal
        );
        Assert.Contains(
            " 77 ",
            await study.Page("participants/P1/visits/preop/forms/vas/explanation").Shows(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Links_from_the_past_and_the_trail_lead_to_the_same_person_after_ids_have_changed_hands()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("A", surgery: "2026-02-20");
        await study.Enrol("B", "jeonju", "2026-02-20");
        await study.PostForm("cuts/new", "name=First").Shows(303);
        await study.Post("participants/A/id-corrections", new { id = "C", reason = "Mistyped" }).Ok();
        await study.Post("participants/B/id-corrections", new { id = "A", reason = "Mistyped" }).Ok();
        async Task<IEnumerable<string>> LinkedAsync(string path) =>
            Regex
                .Matches((await study.Page(path)).Text, "href=\"[^\"?]*/participants/([A-C])")
                .Select(link => link.Groups[1].Value)
                .Distinct();

        foreach (
            var list in new[]
            {
                "participants?asOf=First",
                "deviations?asOf=First",
                "completion/forms?asOf=First",
                "audit?",
            }
        )
        {
            Assert.Equal(["C"], await LinkedAsync($"{list}&site=seoul"));
            Assert.Equal(["A"], await LinkedAsync($"{list}&site=jeonju"));
        }

        Assert.Equal(["C"], await LinkedAsync("participants/C?asOf=First"));
        Assert.Equal(["A"], await LinkedAsync("participants/A?asOf=First"));
    }

    [Fact]
    public async Task A_cut_leads_to_its_report_and_is_compared_in_the_protocols_words()
    {
        var study = await server.NewStudyAsync();
        await study.PostForm("cuts/new", "name=First").Shows(303);
        await study.Screen("Old", "los-angeles", age: 85).Ok();
        await study.Enrol("P1", surgery: "2026-02-26");
        await study.Submit("P1", "preop", "2026-02-25T16:00").Ok();

        var compared = await study.Page("cuts/comparison?from=First").Shows();

        Assert.Contains("/reports/committee?asOf=First\"", (await study.Page("cuts")).Text, StringComparison.Ordinal);
        Assert.All(["Aged 18 to 80", "Reads Korean", "26 Feb 2026", "25 Feb 2026, 16:00", "score Total"], words =>
            Assert.Contains(words, compared, StringComparison.Ordinal)
        );
        Assert.DoesNotMatch(@"\d{4}-\d\d|los-angeles|readsKorean|qor40", compared);
    }

    [Fact]
    public async Task A_locked_record_offers_no_entry_until_it_is_unlocked()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1", surgery: "2026-02-26");

        await study.PostForm("participants/P1/lock", "reason=").Shows(422);
        await study.PostForm("participants/P1/lock", "reason=Verified").Shows(303);
        var locked = await study.Page("participants/P1").Shows();
        await study.PostForm("participants/P1/id", "id=P7&reason=Mistyped").Shows(409);
        await study.PostForm("participants/P1/unlock", "reason=A+late+form").Shows(303);

        Assert.Contains("This record is locked.", locked, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\b(Enter|Withdraw)\b", locked);
        Assert.Matches(@"\bEnter\b", await study.Page("participants/P1").Shows());
    }

    [Fact]
    public async Task A_site_answers_its_query_after_the_participant_has_a_new_id_and_site_and_no_third_site_sees_it()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1");
        var (seoul, sydney) = (
            await server.GrantAsync(study.Study, "coordinator", "seoul"),
            await server.GrantAsync(study.Study, "coordinator", "sydney")
        );
        var query =
            $"queries/{(await (await server.GrantAsync(study.Study, "monitor")).Post("participants/P1/queries", new { text = "Is it 50?", field = "age" }).Ok())["id"]}";

        Assert.EndsWith(
            "/participants/P7",
            (await study.PostForm("participants/P1/id", "id=P7&reason=Mistyped"))
                .Response
                .Headers
                .Location
                .OriginalString,
            StringComparison.Ordinal
        );
        await study.PostForm("participants/P7/move", "site=jeonju&date=2026-02-27&reason=Moved+house").Shows(303);

        await seoul.Page("participants/P7").Shows(404);
        await sydney.Page(query).Shows(404);
        await seoul.PostForm($"{query}/answer", "text=Yes&basis=1").Shows(303);
        await seoul.PostForm($"{query}/answer", "text=No&basis=1").Shows(422);
        Assert.Matches("Is it 50.*The site answered.* Yes Answered", await seoul.Page(query).Shows());
    }

    [Fact]
    public async Task The_trail_speaks_in_the_protocols_words_and_a_text_is_redacted_from_it()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1");
        await study
            .Post(
                "participants/P1/withdrawal",
                new
                {
                    date = "2026-02-12",
                    reason = "lost",
                    note = "Her nephew rang",
                }
            )
            .Ok();
        await study.Enrol("P2");
        await study
            .Post(
                "participants/P2/withdrawal",
                new
                {
                    date = "2026-02-13",
                    reason = "lost",
                    note = "Her nephew rang",
                }
            )
            .Ok();
        var redaction =
            $"audit/redaction?sequence={(await study.Items("audit/trail?type=participant_withdrawn&participant=P1"))[0]["sequence"]}";

        Assert.Contains(redaction, (await study.Page("audit?participant=p1")).Text, StringComparison.Ordinal);
        await study.PostForm(redaction, "path=/note&everywhere=true&reason=Names+a+relative").Shows(303);

        var trail = await study.Page("audit").Shows();
        Assert.Contains("P1 was screened at Seoul on 1 Feb 2026: eligible.", trail, StringComparison.Ordinal);
        Assert.Contains(
            "The participant withdrew on 12 Feb 2026 (Lost to follow-up). [redacted]",
            trail,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("nephew", trail, StringComparison.Ordinal);
        await study.Page(redaction).Shows(404);
        Assert.Contains(
            "Until (UTC): The period ends before it begins.",
            await study.Page("audit?from=2026-03-02&until=2026-03-01").Shows(422),
            StringComparison.Ordinal
        );
    }
}
