using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Pages;

[Collection<SharedServer>]
public sealed class FormEntryTests(TrialServer server)
{
    private const string Pain = "participants/P1/visits/day3-am/forms/vas";
    private const string Recovery = "participants/P1/visits/day3-am/forms/qor40";

    [Fact]
    public async Task A_time_is_read_as_people_type_it_and_in_site_time()
    {
        var study = await EnrolledAsync();
        foreach (
            var time in new[]
            {
                "09:30",
                "9:30",
                "930",
                "0930",
                "9.30",
                "０９：３０",
                "00:30Z",
                "2026-02-23T09:30:00+09:00",
            }
        )
        {
            Assert.Contains(
                "Filled in 23 Feb 2026, 09:30",
                await study
                    .PostForm($"{Pain}/entry", $"completedAt=2026-02-23&time={Uri.EscapeDataString(time)}&answers.q1=7")
                    .Shows()
            );
        }

        foreach (var time in new[] { "9:30 pm", "25:00", "9", "2026-02-22T09:30" })
        {
            Assert.Contains(
                "Time: Expected a 24-hour time",
                await study.PostForm($"{Pain}/entry", $"completedAt=2026-02-23&time={time}&answers.q1=7").Shows(422)
            );
        }
    }

    [Fact]
    public async Task A_run_of_answers_is_taken_only_when_it_has_one_key_an_item()
    {
        var study = await EnrolledAsync();
        Task<Reply> Review(string run, string more = "") =>
            study.PostForm($"{Recovery}/entry", $"completedAt=2026-02-24&run={run}{more}");

        Assert.Contains("This has 39 answers, and the form has 40 items", await Review(new('3', 39)).Shows(422));
        Assert.Contains("not both", await Review(new('3', 40), "&answers.q5=1").Shows(422));
        Assert.Contains(
            "Item 40: q40 takes a code from 1 to 5, not 0",
            await Review(new string('3', 39) + "0").Shows(422)
        );
        var review = await Review("3.３+" + new string('3', 37)).Shows();
        Assert.Contains("Left blank: item 2.", review);
        Assert.Contains("Saving records a deviation: Late, day3-am", review);
    }

    [Fact]
    public async Task A_correction_leaves_alone_what_a_colleague_corrected_meanwhile()
    {
        var study = await EnrolledAsync();
        await study.Submit("P1", "day3-am", "2026-02-23T09:30:45").Ok();
        await study
            .Post(
                "participants/P1/corrections",
                new
                {
                    visit = "day3-am",
                    instrument = "qor40",
                    reason = "First",
                    answers = new { q1 = 5 },
                }
            )
            .Ok();

        await study
            .PostForm(
                $"{Recovery}/correction",
                "answers.q1=3&was.answers.q1=3&answers.q2=1&was.answers.q2=3&answers.q3=&was.answers.q3=3"
                    + "&completedAt=2026-02-23&was.completedAt=2026-02-23&time=09:30&was.time=09:30&reason=Second&step=save"
            )
            .Shows(303);

        var form = await study.Form("P1", "day3-am");
        Assert.Equal(
            (5, 1, null, "2026-02-23T00:30:45Z"),
            (
                (int)form["answers"]["q1"],
                (int)form["answers"]["q2"],
                (int?)form["answers"]["q3"],
                (string)form["completedAt"]
            )
        );
    }

    [Fact]
    public async Task Voiding_a_repeat_twice_does_not_void_the_form_before_it()
    {
        var study = await EnrolledAsync();
        await study.Submit("P1", "day3-am", "2026-02-23", "vas", 10).Ok();
        await study
            .PostForm($"{Pain}/entry", "completedAt=2026-02-23&answers.q1=20&repeatReason=Again&step=save")
            .Shows(303);
        var body = $"reason=Error&basis={(await study.Form("P1", "day3-am", "vas"))["submission"]}";

        await study.PostForm($"{Pain}/void", body).Shows(303);

        Assert.Contains("has changed since you opened the page", await study.PostForm($"{Pain}/void", body).Shows(422));
        Assert.Equal(10, (int)(await study.Form("P1", "day3-am", "vas"))["answers"]["q1"]);
    }

    [Fact]
    public async Task Input_that_cannot_be_read_stores_nothing()
    {
        var study = await EnrolledAsync();
        var events = await server.EventCountAsync();

        Assert.Contains(
            "not '1,200'",
            await study.PostForm("participants/P1/fields", "fields.surgeryTime=1,200&fields.height=170").Shows(422)
        );
        Assert.Contains(
            "Date of withdrawal: Enter a date.",
            await study.PostForm("participants/P1/withdrawal", "reason=lost").Shows(422)
        );
        await study.PostForm("participants/P1/withdrawal", "reason=lost&date=2026-02-25&note=a%00b").Shows(400);
        await study.PostForm("participants/P1/visits/month1/missed", "reason=None+ticked").Shows(422);
        await study.PostForm("participants/P1/visits/month9/forms/vas/entry", "step=save").Shows(404);
        await study.Page("participants?q=%00").Shows(400);
        await study.Page("deviations?cursor=nonsense").Shows(422);

        Assert.Equal(events, await server.EventCountAsync());
    }

    private async Task<StudyApi> EnrolledAsync()
    {
        var study = await server.NewStudyAsync();
        await study.Enrol("P1", surgery: "2026-02-20");
        return study;
    }
}
