using System.Text.Json.Nodes;
using QorTrial.Testing;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Links;

public sealed class LinkTests(DemoLinkServer server) : IClassFixture<DemoLinkServer>
{
    private const string Stopped = "사용할 수 없는 링크입니다";

    [Fact]
    public async Task A_link_holds_the_forms_that_have_wording_and_opening_it_changes_nothing()
    {
        var study = await server.WordedStudyAsync();
        var issued = await study
            .Post("participants/P1/links", new { visit = "preop" }, ("Idempotency-Key", "once"))
            .Ok();
        var (path, events) = (new Uri((string)issued["url"]).AbsolutePath, await server.EventCountAsync());

        var page = await Open(path);

        Assert.Equal(
            ("qor40 vas", "sf36v2", "2026-03-02T15:00:00Z"),
            (Join(issued["instruments"]), Join(issued["leftOut"]), (string)issued["expiresAt"])
        );
        Assert.Matches("""(?s)<html lang="ko".*설문 1 / 2.*문항 1\?.*보기 5.*보기 1.*문항 2\?""", page.Text);
        Assert.DoesNotContain(path[^32..], page.Text, StringComparison.Ordinal);
        Assert.Equal("no-referrer", Assert.Single(page.Response.Headers.GetValues("Referrer-Policy")));
        Assert.False(page.Response.Headers.Contains("Set-Cookie"));
        Assert.Equal((events, 0L), (await server.EventCountAsync(), await DraftsAsync(study)));
        Assert.Equal(
            0L,
            await server.SqlAsync(
                "select count(*) from (select data from mt_events union all select data from mt_doc_link union all select data from mt_doc_remembered_answer) kept where strpos(data::text, $1) > 0",
                path[^32..]
            )
        );
    }

    [Fact]
    public async Task No_link_is_issued_that_could_not_be_answered()
    {
        var study = await server.WordedStudyAsync();
        await study.Screen("P2").Ok();
        await study
            .Put("participants/P1/milestones/surgery", new { date = "2026-03-01", reason = "Brought forward" })
            .Ok();
        await study.Post("participants/P1/missed-visits", new { visit = "preop", reason = "Too unwell" }).Ok();

        Assert.Contains(
            "in id is loaded for qor40, vas",
            await study
                .Post("participants/P1/links", new { visit = "day3-am", language = "id" })
                .Refused(409, "visit", "no-wording"),
            StringComparison.Ordinal
        );
        await study.Post("participants/P1/links", new { visit = "preop" }).Refused(409, "visit", "nothing-outstanding");
        await study.Post("participants/P1/links", new { visit = "day9" }).Refused(422, "visit");
        await study
            .Post("participants/P1/links", new { visit = "month1", language = "Korean!" })
            .Refused(422, "language");
        await study.Post("participants/P1/links", new { visit = "month1", validHours = 0 }).Refused(422, "validHours");
        await study.Post("participants/P2/links", new { visit = "preop" }).Refused(409, "participant", "not-enrolled");
        Assert.Empty(await study.Items("participants/P1/links"));
    }

    [Fact]
    public async Task Answers_are_kept_without_events_and_a_double_tap_submits_them_once_in_the_wording_they_began_in()
    {
        var study = await server.WordedStudyAsync();
        var path = await study.LinkAsync();
        var events = await server.EventCountAsync();

        server.Clock.Advance(TimeSpan.FromSeconds(40));
        await Post(
            path,
            "qor40",
            1,
            $"shownAt={TrialServer.Today}&answers.q1=5&answers.q2=4&answers.q3=3&answers.q5=1&go=next"
        );
        await Post(path, "qor40", 1, "answers.q3=3&clear=answers.q3");
        Assert.Equal(events, await server.EventCountAsync());

        await study.Put("wording/qor40/ko", LinkSetup.Recovery("새 질문")).Ok();
        server.Clock.Advance(TimeSpan.FromHours(2));
        Assert.Contains("문항 6?", await Open(path).Shows(), StringComparison.Ordinal);
        Assert.Contains("37개", await Open(path + "?form=qor40&page=9").Shows(), StringComparison.Ordinal);
        var taps = await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Post(path, "qor40", 9, "go=send")));

        foreach (var tap in taps)
        {
            Assert.Contains(
                "설문 2 / 2",
                await Open(tap.Response.Headers.Location.OriginalString).Shows(),
                StringComparison.Ordinal
            );
        }

        var submitted = Assert.Single(await study.Items("participants/P1/history"), entry =>
            (string)entry["type"] == "form_submitted"
        );
        Assert.Equal(
            $"participant by {Assert.Single(await study.Items("participants/P1/links"))["id"]}",
            (string)submitted["actor"]
        );
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse("""{"q1":5,"q2":4,"q5":1}"""), submitted["data"]["answers"]));
        Assert.Equal(
            ("2026-03-01T05:00:40Z", 40, "ko", 1),
            (
                (string)submitted["data"]["completed"]["at"],
                (int)submitted["data"]["secondsToComplete"],
                (string)submitted["data"]["wording"]["language"],
                (int)submitted["data"]["wording"]["version"]
            )
        );

        await Post(path, "qor40", 1, "answers.q1=1&go=save");
        Assert.Equal(0L, await DraftsAsync(study));
        Assert.True((bool)(await study.Get("audit/verification").Ok())["valid"]);
    }

    [Theory]
    [InlineData("12,5", 12.5)]
    [InlineData("４０", 40.0)]
    [InlineData("0", 0.0)]
    [InlineData("101", null)]
    [InlineData("1,000", null)]
    [InlineData("much", null)]
    public async Task A_pain_scale_takes_a_number_as_phones_type_it(string typed, double? stored)
    {
        var study = await server.WordedStudyAsync();
        var path = await study.LinkAsync();

        var reply = await Post(path, "vas", 1, $"answers.q1={Uri.EscapeDataString(typed)}&go=send");

        Assert.Equal(
            (stored is null ? 422 : 303, stored),
            (reply.Status, (double?)(await study.Form("P1", "preop", "vas"))["scores"]?["pain"])
        );
        Assert.Equal(stored is null, reply.Text.Contains($"value=\"{typed}\"", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("revoked")]
    [InlineData("withdrawn")]
    [InlineData("expired")]
    [InlineData("locked")]
    public async Task A_link_that_has_stopped_shows_nothing_and_takes_nothing(string state)
    {
        var study = await server.WordedStudyAsync();
        var path = await study.LinkAsync();
        await Post(path, "vas", 1, "answers.q1=30&go=next");
        var link = (string)Assert.Single(await study.Items("participants/P1/links"))["id"];

        server.Clock.AdjustTime(
            TrialServer.Instant(state == "expired" ? "2026-03-02T15:00:00Z" : "2026-03-02T14:59:59Z")
        );
        await (
            state switch
            {
                "revoked" => study.Post($"participants/P1/links/{link}/revocation", new { reason = "Lost" }),
                "withdrawn" => study.Post("participants/P1/withdrawal", new { date = "2026-03-02", reason = "lost" }),
                "locked" => study.Post("participants/P1/lock", new { reason = "Checked" }),
                _ => study.Get("participants/P1"),
            }
        ).Ok();
        await Post(path, "vas", 2, "go=send");

        Assert.Contains(Stopped, await Open(path).Shows(410), StringComparison.Ordinal);
        Assert.DoesNotContain(await study.Items("participants/P1/history"), entry =>
            (string)entry["type"] == "form_submitted"
        );
        Assert.Equal(
            (state, state == "revoked" ? 0L : 1L),
            ((string)Assert.Single(await study.Items("participants/P1/links"))["state"], await DraftsAsync(study))
        );
    }

    [Fact]
    public async Task A_link_waits_for_its_window_and_the_drafts_of_expired_ones_are_deleted()
    {
        var study = await server.WordedStudyAsync();
        await Post(await study.LinkAsync(), "vas", 1, "answers.q1=30&go=next");
        var path = await study.LinkAsync("day3-am");

        await Post(path, "vas", 1, "answers.q1=30&go=send");
        Assert.Contains("2026년 3월 5일 06:00", await Open(path).Shows(), StringComparison.Ordinal);
        Assert.Equal(1L, await DraftsAsync(study));

        server.Clock.AdjustTime(TrialServer.Instant("2026-03-05T06:00:00+09:00"));
        Assert.Contains("문항 1?", await Open(path).Shows(), StringComparison.Ordinal);
        await study.LinkAsync("month1");
        Assert.Equal(0L, await DraftsAsync(study));
        Assert.Equal(
            3,
            (await study.Items("participants/P1/links?limit=1")).DistinctBy(link => (string)link["id"]).Count()
        );
    }

    [Fact]
    public async Task In_the_demo_a_synthetic_study_shows_labels_and_codes_and_says_so()
    {
        var study = await server.NewStudyAsync(Repository.Read("docs/examples/qor40k.yaml") + "\nsynthetic: true\n");
        await study.Enrol("P1");

        Assert.Matches(
            "Kuesioner 1 dari 3.*Demo ini tidak memuat teks.*Breathing ease 1 2 3 4 5",
            await Open(await study.LinkAsync(language: "id")).Shows()
        );
    }

    [Fact]
    public async Task The_token_stays_out_of_the_log_and_the_page_when_the_server_fails()
    {
        var study = await server.WordedStudyAsync();
        var path = await study.LinkAsync();
        await Post(path, "vas", 1, "answers.q1=30&go=send");
        Assert.Contains(Stopped, await Open(path + "x").Shows(404), StringComparison.Ordinal);

        await server.SqlAsync("alter table mt_doc_draft rename to draft_aside");
        var failed = await Open(path);
        await server.SqlAsync("alter table draft_aside rename to mt_doc_draft");

        Assert.Equal(
            (500, "no-referrer"),
            (failed.Status, Assert.Single(failed.Response.Headers.GetValues("Referrer-Policy")))
        );
        Assert.Contains(server.Logged, line => line.Contains("/answer/{secret}", StringComparison.Ordinal));
        Assert.DoesNotContain(server.Logged.Append(failed.Text), line =>
            line.Contains(path[^32..], StringComparison.Ordinal)
        );
    }

    private static string Join(JsonNode list) => string.Join(" ", list.AsArray());

    /// <summary>The codes are PostgreSQL's for a full disk and for an error of its own.</summary>
    [Theory]
    [InlineData("53100", 503)]
    [InlineData("XX000", 500)]
    public async Task A_failure_is_told_in_the_participants_language_and_frame(string code, int status)
    {
        var path = await (await server.WordedStudyAsync()).LinkAsync();
        await server.SqlAsync(
            $"""
            create function fail() returns trigger language plpgsql as $$ begin raise 'on purpose' using errcode = '{code}'; end $$;
            create trigger fail before insert on mt_doc_draft execute function fail()
            """
        );
        var failed = await Post(path, "vas", 1, "answers.q1=35&go=next");
        await server.SqlAsync("drop function fail cascade");

        Assert.Equal(status, failed.Status);
        Assert.Matches(
            """(?s)<html lang="ko".*<main class="answering">.*문제가 발생했습니다.*href="\?form=vas&amp;page=1">다시 시도""",
            failed.Text
        );
        Assert.All(["Something went wrong", "href=\"/\"", path[^32..]], foreign =>
            Assert.DoesNotContain(foreign, failed.Text, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("/answer/")]
    [InlineData("/answer/abc/def")]
    public async Task A_mangled_link_does_not_lead_to_the_staffs_sign_in(string path) =>
        Assert.Contains(
            Stopped,
            await server.As(null).Send(HttpMethod.Get, path, null, ("Accept", "text/html")).Shows(404),
            StringComparison.Ordinal
        );

    private Task<Reply> Open(string address) => server.As(null).Get(address);

    private Task<Reply> Post(string path, string form, int page, string body) =>
        server
            .As(null)
            .Post($"{path}?form={form}&page={page}", body, ("Content-Type", "application/x-www-form-urlencoded"));

    private async Task<long> DraftsAsync(StudyApi study) =>
        (long)
            await server.SqlAsync(
                "select count(*) from mt_doc_draft d join mt_doc_link l on l.data->>'name' = d.data->>'link' where l.data->>'study' = $1",
                study.Study
            );
}
