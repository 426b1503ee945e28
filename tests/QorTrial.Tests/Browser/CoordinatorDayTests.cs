using Microsoft.Playwright;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

[Collection<SharedBrowser>]
public sealed class CoordinatorDayTests(BrowserSite site)
{
    /// <summary>Forty answers that add up to 121.</summary>
    private const string Paper = "1234554321" + "2345112345" + "5432154321" + "3333333334";

    [Fact]
    public async Task A_coordinator_screens_enrols_types_in_corrects_resolves_and_withdraws()
    {
        var manager = await site.NewStudyAsync();
        await using var tab = await site.OpenAsync(await site.GrantAsync(manager.Study, "coordinator", "seoul"));
        await tab.GoAsync("/");
        await tab.SeesAsync("It is 1 Mar 2026, 12:00 at Seoul");

        await ScreenAndEnrolAsync(tab);
        await tab.FollowAsync("date of surgery");
        await tab.FillAsync("Date", "2026-02-26");
        await tab.ChooseAsync("Has it taken place?", "Yes, on this date");
        await tab.PressAsync("Save the date");

        await tab.FollowAsync("Worklist");
        await tab.SeesAsync("Closes today at 20:00");
        await tab.FollowAsync("Enter QoR-40 for 서울 #7?, day3-pm");
        await Assertions.Expect(tab.Page.Locator("[name='answers.q1']")).ToBeFocusedAsync();
        await tab.Page.Keyboard.TypeAsync(Paper);
        await Assertions.Expect(tab.Page.GetByRole(AriaRole.Button, new() { Name = "Review" })).ToBeFocusedAsync();
        await tab.PressAsync("Review");
        await tab.SeesAsync("Nothing is saved yet");
        await tab.CheckAsync("review");
        Assert.Empty(await manager.Items("scores"));
        await tab.PressAsync("Save the form");
        await tab.SeesAsync("Saved QoR-40, day3-pm. On time. Total: 121.");
        Assert.Equal(Paper, await AnswersAsync(manager, "서울 #7?", "day3-pm"));
        Assert.Equal(1, (int)(await manager.Get("completion").Ok())["total"]["received"]);

        await tab.FollowAsync("View QoR-40, day3-pm");
        await tab.FollowAsync("Correct");
        await tab.FillAsync("Breathing ease", "5");
        await tab.FillAsync("Reason for the correction", "Misread");
        await tab.PressAsync("Review");
        await tab.SeesAsync("1 → 5");
        await tab.CheckAsync("review of a correction");
        await tab.PressAsync("Save the correction");
        await tab.SeesAsync("Total: 125.");

        await tab.FollowAsync("Deviations");
        await tab.FollowAsync("Missed, preop");
        await tab.FollowAsync("Resolve");
        await tab.FillAsync("Cause", SeededStudy.Markup);
        await tab.FillAsync("Action taken", "The ward now rings us.");
        await tab.PressAsync("Resolve");
        await tab.SeesAsync(SeededStudy.Markup);
        Assert.Equal(["서울 #7? preop missed"], await manager.Deviations("?state=resolved"));

        await tab.FollowAsync("Worklist");
        await tab.FillAsync("Find a participant", "울 #");
        await tab.PressAsync("Find");
        await tab.FollowAsync("서울 #7?");
        await tab.FollowAsync("Withdraw");
        await tab.ChooseAsync("Reason", "Lost to follow-up");
        await tab.PressAsync("Record the withdrawal");
        await tab.SeesAsync("Withdrew on 1 Mar 2026");
        await tab.FollowAsync("Worklist");
        await tab.SeesAsync("Nothing is due");
    }

    [Fact]
    public async Task Without_scripts_forty_keys_still_enter_a_form()
    {
        var study = await site.NewStudyAsync();
        await study.Enrol("P1", surgery: "2026-02-26");
        await using var tab = await site.OpenAsync(study, scripts: false);
        await tab.GoAsync($"/studies/{study.Study}/participants/P1/visits/day3-pm/forms/qor40/entry");

        await Assertions.Expect(tab.Page.GetByLabel("All 40 answers")).ToBeFocusedAsync();
        await tab.Page.Keyboard.TypeAsync(Paper);
        await tab.PressAsync("Review");
        await tab.PressAsync("Change it");
        await tab.PressAsync("Review");
        await tab.PressAsync("Save the form");

        await tab.SeesAsync("Total: 121.");
        Assert.Equal(Paper, await AnswersAsync(study, "P1", "day3-pm"));
    }

    [Fact]
    public async Task A_wrong_key_or_a_blank_does_not_shift_the_answers_after_it()
    {
        await using var tab = await site.OpenAsync(site.Seeded);
        await tab.GoAsync($"/studies/{site.Seeded.Study}/participants/S-002/visits/day3-pm/forms/qor40/entry");
        await Assertions.Expect(tab.Page.Locator("[name='answers.q1']")).ToBeFocusedAsync();

        await tab.Page.Keyboard.TypeAsync("19 3");
        await tab.Page.Keyboard.PressAsync("Backspace");
        await tab.Page.Keyboard.TypeAsync("45");
        await tab.PressAsync("Review");

        await tab.SeesAsync("Item 2: q2 takes a code from 1 to 5, not 9.");
        Assert.Equal(
            ["1", "9", "", "4", "5", ""],
            await tab
                .Page.Locator("[data-codes]")
                .EvaluateAllAsync<string[]>("boxes => boxes.slice(0, 6).map(box => box.value)")
        );
        await tab.CheckAsync("entry refused");
    }

    private static async Task ScreenAndEnrolAsync(Tab tab)
    {
        await tab.FollowAsync("Screen a person");
        await tab.FillAsync("Participant id", "서울 #7?");
        await tab.FillAsync("Date of screening", "2026-02-20");
        await tab.FillAsync("Age (years)", "fifty");
        await tab.FillAsync("ASA", "2");
        foreach (var question in new[] { "Elective general", "Reads Korean", "Willing" })
        {
            await tab.ChooseAsync(question, "Yes");
        }

        foreach (var question in new[] { "Cognitive impairment", "Severe illness", "Substance abuse" })
        {
            await tab.ChooseAsync(question, "No");
        }

        await tab.PressAsync("Record the screening");
        await tab.CheckAsync("screening refused");
        await tab.Page.GetByRole(AriaRole.Alert).GetByRole(AriaRole.Link).ClickAsync();
        await Assertions.Expect(tab.Page.GetByLabel("Age (years)")).ToBeFocusedAsync();
        await tab.FillAsync("Age (years)", "50");
        await tab.PressAsync("Record the screening");

        await tab.SeesAsync("is eligible");
        await tab.FillAsync("Date of consent", "2026-02-20");
        await tab.FillAsync("Date of enrollment", "2026-02-20");
        await tab.PressAsync("Enrol");
    }

    private static async Task<string> AnswersAsync(StudyApi study, string id, string visit)
    {
        var answers = (await study.Form(Uri.EscapeDataString(id), visit))["answers"];
        return string.Concat(Enumerable.Range(1, 40).Select(item => (int)answers[$"q{item}"]));
    }
}
