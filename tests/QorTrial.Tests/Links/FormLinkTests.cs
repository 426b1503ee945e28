using System.Text.Json.Nodes;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Links;

public sealed class FormLinkTests(TrialServer server) : IClassFixture<TrialServer>
{
    private const int Week = 1,
        Days = 2,
        Fall = 3,
        Body = 4,
        Times = 5,
        Phone = 6,
        Last = 7,
        Review = 8;

    [Fact]
    public async Task A_link_neither_offers_nor_takes_a_form_of_the_staff()
    {
        var study = await server.DiaryStudyAsync();
        var issued = await study.Post("participants/P1/links", new { visit = "home" }).Ok();
        var path = new Uri((string)issued["url"]).AbsolutePath;

        await Post(path, 1, "answers.weight=70&go=send", "vitals");

        Assert.Equal(("""["diary"]""", "[]"), (issued["instruments"].ToJsonString(), issued["leftOut"].ToJsonString()));
        Assert.Equal("open", (string)(await study.Form("P1", "home", "vitals"))["status"]);
        await study.Post("participants/P1/links", new { visit = "baseline" }).Refused(409, "visit", "staff-only");
        Assert.Contains(
            "unscheduled",
            await study.Post("participants/P1/links", new { visit = "extra" }).Refused(422, "visit"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Every_type_is_stored_and_an_answer_that_no_longer_applies_is_not_sent()
    {
        var study = await server.DiaryStudyAsync();
        var path = await study.LinkAsync("home");
        await Post(path, Week, "answers.dizzy=true");
        await Post(path, Days, "answers.days=3");
        Assert.Contains("any of those 3 days", await Open(path), StringComparison.Ordinal);
        await Post(path, Fall, "answers.fell=true");
        await Post(path, Week, "answers.dizzy=false");
        Assert.Matches("Page 2 of 5 .*Your weight", await Open(path, Days));

        await Post(path, Body, "answers.kg=70,5&answers.pain=2&answers.signs=01&answers.signs=N&answers.mood=A");
        await Post(
            path,
            Times,
            "answers.woke=07:30&answers.slept=2026-02-28T23:10&answers.seen=2026-03-01&answers.since=11/2025"
        );
        await Post(path, Phone, "answers.phone=0113 496 0000");
        await Post(path, Last, "answers.words=One%0D%0A<b>two&answers.flag=x");
        await Post(path, Review, "go=send");

        var form = await study.Form("P1", "home", "diary");
        var expected = """
            {"dizzy":false,"kg":70.5,"pain":2,"signs":["N","01"],"mood":"A","woke":"07:30","slept":"2026-02-28T23:10",
             "seen":"2026-03-01","since":"2025-11","phone":"0113 496 0000","words":"One\n<b>two"}
            """;
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), form["answers"]), form.ToJsonString());
        Assert.Equal(8.75m, (decimal)form["scores"]["gained"]);
        Assert.Empty(await study.Items("queries"));
        Assert.Contains("nothing more to answer", await Open(path), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Body, "answers.kg=500", "Enter a number from 1 to 400.")]
    [InlineData(Body, "answers.pain=2.5", "Enter a whole number. It can be from 0 to 10.")]
    [InlineData(Body, "answers.mood=C", "Choose one of these answers.")]
    [InlineData(Body, "answers.signs=N&answers.signs=", "“None of these” cannot go with another answer.")]
    [InlineData(Times, "answers.seen=2026-03-02", "It cannot be after 2026-03-01.")]
    [InlineData(Times, "answers.since=2025-13", "as much of the date as you know")]
    [InlineData(Phone, "answers.phone=soon", "Enter a telephone number.")]
    public async Task An_impossible_answer_is_explained_and_not_kept(int page, string body, string advice)
    {
        var path = await (await server.DiaryStudyAsync()).LinkAsync("home");

        Assert.Contains(advice, await Post(path, page, body).Shows(422), StringComparison.Ordinal);
        Assert.Contains("Answer at least one question", await Open(path, Review), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_link_warns_of_the_unlikely_and_gives_away_nothing_that_staff_entered()
    {
        var study = await server.DiaryStudyAsync();
        var path = await study.LinkAsync("home");
        await Post(path, Body, "answers.kg=250&answers.pain=10&answers.mood=A&answers.signs=");
        await Post(path, Phone, "answers.phone=0113 496 0001");

        var all = "";
        for (var page = 1; page <= Review; page++)
        {
            all += await Open(path, page);
        }

        Assert.Matches("Hello ______. You weighed ______.*In grams 250000.*We call ______", all);
        Assert.Matches("250 kg is unusual.*Strong pain seldom.*dizzy\\? Needed", all);
        Assert.DoesNotMatch("Ada|61\\.75|188\\.25|376\\.5|[Gg]ained|office|clinic|Old option|0001", all);
        await Post(path, Review, "go=send");
        Assert.Equal(
            ["calm", "range", "required", "steady"],
            (await study.Items("queries")).Select(query => (string)query["check"]).Order()
        );
        Assert.Empty((await study.Form("P1", "home", "diary"))["answers"]["signs"].AsArray());
    }

    [Fact]
    public async Task An_erasure_deletes_the_drafts_that_may_hold_identifiers()
    {
        var study = await server.DiaryStudyAsync();
        await Post(await study.LinkAsync("home"), Phone, "answers.phone=0113 496 0777");
        Assert.Contains("0113 496 0777", await server.EveryRowAsync(), StringComparison.Ordinal);

        await study.Post("participants/P1/identifiers/erasure", new { reason = "She asked" }).Ok();

        Assert.DoesNotContain("0113 496 0777", await server.EveryRowAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_draft_that_the_first_release_stored_goes_on()
    {
        var study = await server.WordedStudyAsync();
        var path = await study.LinkAsync();
        await Post(path, 1, "answers.q1=35", "vas");
        await server.SqlAsync(
            "update mt_doc_draft set data = data - 'otherAnswers' where data ->> 'instrument' = 'vas'"
        );

        await Post(path, 2, "go=send", "vas");

        Assert.Equal(35, (int)(await study.Form("P1", "preop", "vas"))["answers"]["q1"]);
    }

    [Fact]
    public async Task Wording_replaces_what_it_has_and_gives_way_where_an_amendment_changes_the_form()
    {
        const string Korean = """
            item,code,part,text
            ,,title,가정 일지
            dizzy,,section,
            intro,,section,이번 주
            dizzy,,,어지러웠습니까?
            dizzy,,help,잠깐이라도.
            dizzy,1,,그렇다
            signs,1,,두통
            kg,,,몸무게
            calm,,,통증을 확인해 주세요
            """;
        var study = await server.DiaryStudyAsync();
        var receipt = await study.Put("wording/diary/ko", Korean).Ok();
        var path = await study.LinkAsync("home", language: "ko-KR");

        Assert.Contains(
            "The protocol's words stay for the label of intro",
            receipt["notices"].AsArray().Select(notice => (string)notice).Last(),
            StringComparison.Ordinal
        );
        Assert.False((bool)(await study.Put("wording/diary/ko", Korean).Ok())["changed"]);
        Assert.Equal("01", (string)(await study.Get("wording/diary/ko").Ok())["texts"][6]["code"]);
        Assert.Matches("가정 일지.*이번 주.*어지러웠습니까\\? 잠깐이라도.*그렇다 아니요", await Open(path));
        await Post(path, Body, "answers.pain=10&answers.mood=A");
        Assert.Contains("통증을 확인해 주세요", await Open(path, Review), StringComparison.Ordinal);

        var amended = DiaryStudy
            .Protocol.Replace("id: diary\n", $"id: {study.Study}\n", StringComparison.Ordinal)
            .Replace("label: Your weight,", "label: Your weight undressed,", StringComparison.Ordinal)
            .Replace(
                "- { id: woke,",
                "- { id: steps, label: Steps, type: integer }\n      - { id: woke,",
                StringComparison.Ordinal
            );
        await study.Post("amendments", new { protocol = amended, reason = "Clearer" }).Ok();
        Assert.Matches("몸무게.*두통", await Open(path, Body));
        await study
            .Post(
                "adoptions",
                new
                {
                    site = "leeds",
                    version = 2,
                    from = "2026-03-01",
                }
            )
            .Ok();
        await server.TimersSettledAsync();

        Assert.Matches("Your weight undressed.*두통.*Steps", await Open(path, Body) + await Open(path, Body + 1));
        Assert.False((bool)(await study.Items("wording")).Single()["fits"]);
        Assert.Contains("Amended since", await study.Page("wording/diary/ko").Shows(), StringComparison.Ordinal);
        await Post(path, Review, "go=send");
        Assert.Equal(10, (int)(await study.Form("P1", "home", "diary"))["answers"]["pain"]);
    }

    [Fact]
    public async Task Staff_enter_and_read_a_form_in_the_language_of_the_site()
    {
        const string Form = "participants/P1/visits/home/forms/diary";
        var study = await server.DiaryStudyAsync();
        await study
            .Put("wording/diary/en", "item,code,text\n,,Daybook\nmood,,Spirits\nmood,A,High\ncalm,,Odd pair")
            .Ok();

        Assert.Matches(
            "Enter Daybook.*Your pain.*Spirits.*High Low.*Odd pair",
            await study.Page($"{Form}/entry").Shows()
        );
        await study
            .Post(
                "participants/P1/submissions",
                new
                {
                    visit = "home",
                    instrument = "diary",
                    completedAt = "2026-03-01",
                    answers = new { mood = "A" },
                }
            )
            .Ok();
        Assert.Contains("Spirits High", await study.Page(Form).Shows(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("nope,,,x", "no item 'nope'")]
    [InlineData("mood,Z,,x", "does not have the option 'Z' of mood")]
    [InlineData("mood,,help,x", "does not have the help of mood")]
    [InlineData("mood,,colour,x", "Expected one of title")]
    [InlineData("mood,,,x\nMOOD,,label,y", "Row 2 already gives the label of mood")]
    [InlineData("mood,,,", "is empty")]
    public async Task A_faulty_wording_names_its_fault_and_stores_nothing(string rows, string cause)
    {
        var study = await server.NewStudyAsync(DiaryStudy.Protocol);

        var reply = await study.Put("wording/diary/ko", $"item,code,part,text\n{rows}");

        Assert.Equal(422, reply.Status);
        Assert.Contains(reply.Json["errors"].AsObject().SelectMany(field => field.Value.AsArray()), fault =>
            ((string)fault).Contains(cause, StringComparison.Ordinal)
        );
        Assert.Empty(await study.Items("wording"));
    }

    [Fact]
    public async Task The_template_loads_once_it_is_filled_in()
    {
        var study = await server.NewStudyAsync(DiaryStudy.Protocol);
        var lines = (await study.Page("wording/diary")).Text.TrimEnd().Split('\n');

        var receipt = await study
            .Put("wording/diary/id", string.Join('\n', [lines[0], .. lines[1..].Select(line => line + "teks")]))
            .Ok();

        Assert.Empty(receipt["notices"].AsArray());
        Assert.Equal(lines.Length - 1, (await study.Get("wording/diary/id").Ok())["texts"].AsArray().Count);
    }

    private Task<string> Open(string path, int? page = null) =>
        server.As(null).Get(page is null ? path : $"{path}?form=diary&page={page}").Shows();

    private Task<Reply> Post(string path, int page, string body, string form = "diary") =>
        server
            .As(null)
            .Post($"{path}?form={form}&page={page}", body, ("Content-Type", "application/x-www-form-urlencoded"));
}
