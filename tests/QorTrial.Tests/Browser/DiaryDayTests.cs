using Microsoft.Playwright;
using QorTrial.Tests.Links;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

[Collection<SharedBrowser>]
public sealed class DiaryDayTests(BrowserSite site)
{
    [Fact]
    public async Task A_participant_fills_in_a_form_with_scripts_and_finishes_it_without()
    {
        var study = await site.DiaryStudyAsync();
        var url = await study.LinkAsync("home");
        await using (var phone = await site.OpenAsync(null, size: BrowserSite.Phone))
        {
            Task SavedAsync(Func<Task> act) =>
                phone.Page.RunAndWaitForResponseAsync(act, response => response.Status == 204);

            await phone.GoAsync(url);
            await phone.CheckAsync("diary first");
            await phone.ChooseAsync("dizzy", "No");
            await phone.PressAsync("Next");
            await phone.FillAsync("Your weight", "250");
            await SavedAsync(() => phone.Page.Keyboard.PressAsync("Tab"));
            await SavedAsync(() => phone.Page.Locator("[type=range]").ClickAsync());
            await SavedAsync(() => phone.Page.GetByLabel("None of these").CheckAsync());
            await SavedAsync(() => phone.Page.GetByLabel("Nausea").CheckAsync());
            await phone.CheckAsync("diary body");
        }

        await using var plain = await site.OpenAsync(null, scripts: false, BrowserSite.Phone);
        await plain.GoAsync(url);
        await plain.ChooseAsync("Your mood", "Good");
        await plain.PressAsync("Next");
        await plain.SeesAsync("250000");
        await plain.FillAsync("When did you wake", "07:30");
        await plain.FillAsync("When did you go to bed", "2026-02-28T23:10");
        await plain.FillAsync("Unwell since", "2025");
        await plain.PressAsync("Next");
        await plain.PressAsync("Next");
        await plain.FillAsync("Anything else", "Better <b>now</b>");
        await plain.PressAsync("Next");

        await using (var look = await site.OpenAsync(null, size: BrowserSite.Phone))
        {
            foreach (var (page, name) in new[] { (5, "times"), (7, "last"), (8, "review") })
            {
                await look.GoAsync($"{url}?form=diary&page={page}");
                await look.CheckAsync($"diary {name}");
            }
        }

        await plain.PressAsync("Send with blanks");
        await plain.SeesAsync("nothing more to answer");
        var answers = (await study.Form("P1", "home", "diary"))["answers"];
        Assert.Equal(
            ("250", "5", """["N"]""", "A", "2026-02-28T23:10", "2025"),
            (
                $"{answers["kg"]}",
                $"{answers["pain"]}",
                answers["signs"].ToJsonString(),
                (string)answers["mood"],
                (string)answers["slept"],
                (string)answers["since"]
            )
        );
    }

    [Fact]
    public async Task The_pages_that_oversee_forms_are_accessible()
    {
        var study = await site.PressureStudyAsync();
        var query = (await study.Items("queries")).Single(found => (string)found["check"] == "order");
        await study.Put("wording/vitals/ko", "item,code,text\nweight,,몸무게").Ok();
        await using var tab = await site.OpenAsync(study);
        foreach (
            var path in new[]
            {
                "queries",
                $"queries/{query["id"]}",
                "protocol",
                "scores",
                "wording",
                "wording/vitals/ko",
            }
        )
        {
            await tab.GoAsync($"/studies/{study.Study}/{path}");
            await tab.CheckAsync($"forms {path.Replace((string)query["id"], "one", StringComparison.Ordinal)}");
        }

        await tab.BecomeAsync(await site.GrantAsync(study.Study, "investigator", "leeds"));
        await tab.GoAsync($"/studies/{study.Study}/participants/P1/signature");
        await tab.Page.GetByText("Medications, row 1 ·").ClickAsync();
        await Assertions.Expect(tab.Page.GetByText("When was Aspirin started?")).ToBeVisibleAsync();
        await tab.CheckAsync("forms signature");
    }
}
