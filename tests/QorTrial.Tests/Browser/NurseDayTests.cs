using QorTrial.Application.Access;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace QorTrial.Tests.Browser;

[Collection<SharedBrowser>]
public sealed class NurseDayTests(BrowserSite site)
{
    [Fact]
    public async Task A_nurse_enters_an_unscheduled_visit_by_keyboard_and_is_asked_before_an_answer_is_cleared()
    {
        var study = await site.NewFormStudyAsync();
        await study
            .PostForm(
                $"{FormStudy.Vitals}/entry",
                "completedAt=1/3/2026&step=save&answers.weight=70&answers.height=200"
            )
            .Shows(303);
        await using var tab = await site.OpenAsync(study);
        await tab.GoAsync($"/studies/{study.Study}/participants/P1");
        await tab.FollowAsync("Start extra 1");
        var (keys, cigarettes) = (tab.Page.Keyboard, tab.Page.Locator("[name='answers.per_day']"));
        await Expect(tab.Page.GetByLabel("Date filled in")).ToBeFocusedAsync();
        await Expect(cigarettes).ToBeHiddenAsync();

        await keys.TypeAsync("\n\n240,0\n");
        await keys.PressAsync("Alt+m");
        await keys.TypeAsync("Ref\n70\n80\ny\n20");
        await tab.SeesAsync("'Weight' is outside the expected range, 35 to 200 kg.");
        await tab.SeesAsync("The systolic pressure should be above the diastolic");
        await Expect(tab.Page.Locator("output")).ToHaveTextAsync("60");
        await keys.PressAsync("Shift+Tab");
        await keys.TypeAsync("n");
        await Expect(cigarettes).ToHaveValueAsync("20");
        await tab.CheckAsync("entry of a form");
        await tab.PressAsync("Clear the answer");
        await Expect(cigarettes).ToBeHiddenAsync();
        await keys.TypeAsync("h 0 \nSeen on the ward");
        await keys.PressAsync("Control+Enter");
        await tab.SeesAsync("Each of these then stands as a query");
        await tab.CheckAsync("review of a form");
        await tab.PressAsync("Save the form");

        await tab.SeesAsync("Saved Vital signs, extra 1.");
        await tab.FollowAsync("View Vital signs, extra 1");
        Assert.Equal(
            ["240.0 kg", "Missing: Refused", "60", "70 mmHg", "80 mmHg", "No", "None", "Seen on the ward"],
            await tab.Page.Locator(".answer").AllInnerTextsAsync()
        );
        await Expect(tab.Page.Locator("#item-weight .asked")).ToContainTextAsync("outside the expected range");
    }

    [Fact]
    public async Task Long_lists_sliders_and_left_over_answers_work_by_mouse_and_survive_a_reload()
    {
        var study = await site.NewFormStudyAsync();
        await using var tab = await site.OpenAsync(study);
        await tab.GoAsync($"/studies/{study.Study}/{FormStudy.Every}/entry");
        var asked = "";
        tab.Page.Dialog += async (_, dialog) =>
        {
            asked = dialog.Message;
            await dialog.AcceptAsync();
        };

        await tab.Page.Locator("[type=range]").ClickAsync();
        await tab.FillAsync("Search the list", "27");
        await Expect(tab.Page.Locator("[name='answers.bed'] option")).ToHaveTextAsync(["1 found", "Bed 27"]);
        await tab.Page.Locator("[name='answers.bed']").SelectOptionAsync("Bed 27");
        await tab.ChooseAsync("Ward", "Other");
        await tab.FillAsync("Name of the Other ward", "Day unit");
        await tab.ChooseAsync("Signs", "Rash");
        await tab.ChooseAsync("Is the rash spreading?", "No");
        await tab.ChooseAsync("Ward", "Medical");
        await tab.ChooseAsync("Signs", "None of these");
        await tab.SeesAsync("Clear 2 answers");
        await tab.Page.ReloadAsync();
        await tab.PressAsync("Clear 2 answers that no longer apply");
        await tab.PressAsync("Review");
        await tab.PressAsync("Save the form");

        await tab.SeesAsync("Saved Every kind");
        Assert.Contains("Name of the Medical ward", asked);
        var answers = (await study.Form("P1", "baseline", "every"))["answers"];
        Assert.Equal("50 Bed 27 01 []", $"{answers["pain"]} {answers["bed"]} {answers["ward"]} {answers["signs"]}");
        Assert.Null(answers["rash"] ?? answers["ward_name"]);
    }

    [Fact]
    public async Task Without_scripts_every_item_is_there_and_the_server_says_the_same()
    {
        var study = await site.NewFormStudyAsync();
        await using var tab = await site.OpenAsync(study, scripts: false);
        await tab.GoAsync($"/studies/{study.Study}/{FormStudy.Every}/entry");

        await tab.FillAsync("Admitted", "27.2.2026");
        await tab.ChooseAsync("Signs", "None of these");
        await tab.ChooseAsync("Is the rash spreading?", "Yes");
        await tab.PressAsync("Update the page");
        await tab.SeesAsync("27 Feb 2026");
        await tab.SeesAsync("2 days");
        await tab.PressAsync("Review");
        await tab.SeesAsync("'Is the rash spreading?' has a value, though");
        await tab.PressAsync("Change it");
        await tab.ChooseAsync("Is the rash spreading?", "Leave blank");
        await tab.PressAsync("Review");
        await tab.PressAsync("Save the form");

        await tab.SeesAsync("On time.");
        Assert.Equal("[]", (await study.Form("P1", "baseline", "every"))["answers"]["signs"].ToJsonString());
        Assert.Empty(await study.Items("queries"));
    }

    [Fact]
    public async Task What_is_typed_outlasts_Back_and_a_session_but_no_one_else_can_read_it()
    {
        const string Phone = "0113 496 0772";
        var study = await site.NewFormStudyAsync();
        var grant = new Grant(Role.Coordinator, study.Study, "leeds");
        var (nurse, other) = (await Person.JoinAsync(site, grant), await Person.JoinAsync(site, grant));
        var entry = $"/studies/{study.Study}/participants/P1/visits/baseline/forms/contact/entry";
        await using var tab = await site.OpenAsync(null);
        var box = tab.Page.Locator("[name='answers.phone']");
        Task<string> StoredAsync() => tab.Page.EvaluateAsync<string>("JSON.stringify(sessionStorage)");
        Task EndSessionAsync() => tab.Page.Context.ClearCookiesAsync(new() { Name = "qortrial-session" });
        async Task SignInAsync(Person person)
        {
            await tab.FillAsync("Email address", person.Email);
            await tab.FillAsync("Password", Person.Password);
            await tab.PressAsync("Sign in");
        }
        await tab.GoAsync(entry);
        await SignInAsync(nurse);
        await box.FillAsync(Phone);
        await Eventually.HoldsAsync("the copy is kept", async () => await StoredAsync() != "{}");

        await tab.PressAsync("Review");
        await tab.SeesAsync("Nothing is saved yet");
        await tab.Page.GoBackAsync();
        await Expect(box).ToHaveValueAsync(Phone);
        await EndSessionAsync();
        await tab.PressAsync("Save unfinished");
        Assert.DoesNotContain(Phone, await StoredAsync());
        await SignInAsync(other);
        await tab.PressAsync("Review");
        await tab.SeesAsync("The form has no answer at all");

        await EndSessionAsync();
        await tab.GoAsync(entry);
        await SignInAsync(nurse);
        await tab.SeesAsync("What you typed here earlier is back");
        await Expect(box).ToHaveValueAsync(Phone);
        await tab.PressAsync("Review");
        await tab.PressAsync("Save the form");
        await tab.SeesAsync("Saved Contact details");
        Assert.Equal("{}", await StoredAsync());
    }
}
