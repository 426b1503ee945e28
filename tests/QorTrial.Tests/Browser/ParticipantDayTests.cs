using Microsoft.Playwright;
using QorTrial.Tests.Links;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

[Collection<SharedBrowser>]
public sealed class ParticipantDayTests(BrowserSite site)
{
    [Fact]
    public async Task A_participant_answers_on_a_phone_by_the_coordinators_link_and_the_completion_rate_rises()
    {
        // The real Korean wording where it is at hand, since its length is what tries the layout.
        var real = Path.Combine(
            Environment.GetEnvironmentVariable("QORTRIAL_REFERENCE_DATA") ?? "",
            "wording",
            "qor40.ko.csv"
        );
        var study = await site.WordedStudyAsync(File.Exists(real) ? await File.ReadAllTextAsync(real) : null);
        await study.Enrol("P2", surgery: "2026-02-26");
        async Task<double?> RateAsync() => (double?)(await study.Get("completion").Ok())["total"]["completionRate"];
        Assert.Equal(0, await RateAsync());

        await using var desk = await site.OpenAsync(study);
        await desk.GoAsync($"/studies/{study.Study}/participants/P2");
        await desk.FollowAsync("Questionnaire link");
        await desk.ChooseAsync("Visit", "preop");
        await desk.PressAsync("Issue link");
        await desk.SeesAsync("Not in this link: SF-36");
        await desk.CheckAsync("link bedside");
        var url = await desk.Page.Locator(".bedside a").InnerTextAsync();

        await using (var first = await site.OpenAsync(null, size: BrowserSite.Phone))
        {
            await first.GoAsync(url);
            await first.Page.RunAndWaitForResponseAsync(
                () => Option(first, 1, 4).CheckAsync(),
                response => response.Status == 204
            );
        }

        await using var phone = await site.OpenAsync(null, size: BrowserSite.Phone);
        await phone.GoAsync(url);
        Assert.True(await Option(phone, 1, 4).IsCheckedAsync());
        await phone.CheckAsync("link questions");
        await AnswerAsync(phone, 3, 40);
        await phone.SeesAsync("답하지 않은 문항이 1개 있습니다");
        await phone.CheckAsync("link blanks");
        await phone.FollowAsync("돌아가서 답하기");
        await Option(phone, 2, 4).CheckAsync();
        await phone.PressAsync("다음");
        await phone.PressAsync("답변 제출하기");
        await phone.SeesAsync("설문 2 / 2");
        await phone.CheckAsync("link number");

        await using var plain = await site.OpenAsync(null, scripts: false, BrowserSite.Phone);
        await plain.GoAsync(url);
        await plain.FillAsync("통증", "35");
        await plain.Page.Keyboard.PressAsync("Enter");
        await plain.PressAsync("답변 제출하기");
        await plain.SeesAsync("더 답하실 설문이 없습니다");
        await phone.GoAsync(url);
        await phone.CheckAsync("link finished");

        Assert.Equal(
            (160, 35),
            (
                (int)(await study.Form("P2", "preop"))["scores"]["total"],
                (int)(await study.Form("P2", "preop", "vas"))["scores"]["pain"]
            )
        );
        Assert.InRange((await RateAsync()).Value, 0.01, double.MaxValue);

        await desk.FollowAsync("Questionnaire links");
        await desk.CheckAsync("link list");
        await desk.FollowAsync("Revoke");
        await desk.PressAsync("Revoke link");
        await desk.SeesAsync("The link was revoked.");
        await phone.GoAsync(url, 410);
    }

    [Fact]
    public async Task A_coordinator_sets_and_erases_contact_details()
    {
        var study = await site.NewStudyAsync();
        await study.Enrol("P1");
        await using var desk = await site.OpenAsync(study, scripts: false);
        await desk.GoAsync($"/studies/{study.Study}/participants/P1");

        await desk.FollowAsync("Contact details");
        await desk.FillAsync("Email address", "someone@example.org");
        await desk.PressAsync("Save");
        Assert.Equal("someone@example.org", (string)(await study.Get("participants/P1/contact").Ok())["email"]);

        await desk.FollowAsync("Contact details");
        await desk.PressAsync("Erase contact details");
        Assert.Null((await study.Get("participants/P1/contact").Ok())["email"]);
    }

    private static ILocator Option(Tab tab, int item, int code) =>
        tab.Page.Locator($"[name='answers.q{item}'][value='{code}']");

    private static async Task AnswerAsync(Tab tab, int first, int last)
    {
        for (var item = first; item <= last; item++)
        {
            await Option(tab, item, 4).CheckAsync();
            await (item % 5 == 0 ? tab.PressAsync("다음") : Task.CompletedTask);
        }
    }
}
