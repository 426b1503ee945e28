using System.Globalization;
using Microsoft.Playwright;
using QorTrial.Application.Access;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

[Collection<SharedBrowser>]
public sealed class RandomisationJourneyTests(BrowserSite site)
{
    private const string AnyArm = "(?i)placebo|verumab";

    [Fact]
    public async Task A_coordinator_without_scripts_mends_a_stratum_randomises_and_prints_the_confirmation()
    {
        var manager = await site.NewStudyAsync(RandomisedStudy.Protocol("method: blocks, strata: [sex, smoker]"));
        await (await site.GrantAsync(manager.Study, "statistician")).SetBlocks(4);
        await manager.Admit("P1");
        var coordinator = await site.GrantAsync(manager.Study, "coordinator", "seoul");
        await using var tab = await site.OpenAsync(coordinator, scripts: false);

        await tab.GoAsync($"/studies/{manager.Study}/participants/P1");
        await tab.SeesAsync("Waits for randomisation");
        await tab.SeesAsync("stratified by 'Smoker', which is blank");
        await tab.FollowAsync("Add the missing details");
        await tab.ChooseAsync("Smoker", "Yes");
        await tab.PressAsync("Save the details");
        await tab.FollowAsync("Randomise");
        await tab.ChooseAsync("Sex", "Female");
        await tab.ChooseAsync("Smoker", "Yes");
        await tab.PressAsync("Randomise");
        await tab.SeesAsync("Eligibility: Tick the box to confirm this.");

        await manager.Post("participants/P1/fields", new { fields = new { smoker = false }, reason = "Misread" }).Ok();
        await tab.ChooseAsync("Eligibility", "still eligible");
        await tab.PressAsync("Randomise");
        await tab.SeesAsync("A stratum has changed since you opened this page");
        await tab.ChooseAsync("Smoker", "No");
        await tab.PressAsync("Randomise");
        await tab.Page.ReloadAsync();

        var paper = await tab.PrintAsync("confirmation");
        Assert.Matches(
            @"(?s)trial of recovery.*P1.*Seoul.*Number\s+1\s+Arm\s+Blinded.*1 Mar 2026, 12:00.*Female.*No\s+Randomised by\s+coordinator",
            paper
        );
        Assert.DoesNotMatch($"{AnyArm}|Worklist|Go to", paper);

        await tab.FollowAsync("Go to the participant");
        await tab.SeesAsync("2 Mar 2026 – 4 Mar 2026");
        await tab.FollowAsync("Mark as made in error");
        await tab.FillAsync("Reason", "Surgery was cancelled before");
        await tab.PressAsync("Mark as made in error");
        await tab.FollowAsync("Confirmation");
        await tab.SeesAsync("Marked as made in error.");
    }

    [Fact]
    public async Task A_pharmacist_signs_in_to_their_list_records_another_systems_allocation_and_prints()
    {
        var manager = await site.NewStudyAsync(RandomisedStudy.Protocol("method: external"));
        var statistician = await site.GrantAsync(manager.Study, "statistician");
        await manager.Admit("S2");
        foreach (var (id, place) in new[] { ("S1", "seoul"), ("B1", "busan") })
        {
            await manager.Admit(id, place);
            await statistician
                .Post($"participants/{id}/randomisation", new { arm = "placebo", date = "2026-02-10" })
                .Ok();
        }

        var pharmacist = await Person.JoinAsync(site, new Grant(Role.Pharmacist, manager.Study, "seoul"));
        await using var tab = await site.OpenAsync(null);
        await tab.GoAsync("/");
        await tab.FillAsync("Email", pharmacist.Email);
        await tab.FillAsync("Password", Person.Password);
        await tab.PressAsync("Sign in");
        await Assertions.Expect(tab.Page.Locator(".side a")).ToHaveTextAsync(["Allocations", "Record an allocation"]);
        await Assertions.Expect(tab.Main.GetByRole(AriaRole.Link)).ToHaveCountAsync(0);

        await tab.FollowAsync("Record an allocation");
        await tab.FillAsync("Participant's id", "B1");
        await tab.ChooseAsync("Arm", "Verumab");
        await tab.FillAsync("Date of allocation", "2026-02-20");
        await tab.PressAsync("Record the allocation");
        await tab.SeesAsync("There is no participant 'B1'.");
        await tab.CheckAsync("external allocation");
        await tab.FillAsync("Participant's id", "S2");
        await tab.PressAsync("Record the allocation");

        var paper = await tab.PrintAsync("pharmacy list");
        Assert.Matches(@"(?s)Seoul.*trial of recovery.*3\s+S2\s+Verumab 10 mg\s+1\s+S1\s+Placebo", paper);
        Assert.DoesNotMatch("B1|Sign out", paper);
    }

    [Fact]
    public async Task An_investigator_breaks_the_blind_on_a_phone_under_a_lock_and_sees_the_arm_once()
    {
        var (manager, statistician) = await TrialOfTwoAsync();
        var arm = (await statistician.Arms())[1] == "placebo" ? "Placebo" : "Verumab 10 mg";
        await manager.Post("lock", new { reason = "Follow-up has ended" }).Ok();
        var investigator = await site.GrantAsync(manager.Study, "investigator", "seoul");
        await using var tab = await site.OpenAsync(investigator, size: BrowserSite.Phone);

        await tab.GoAsync("/");
        await tab.Page.Locator(".drawer summary").ClickAsync();
        await tab.FollowAsync("Emergency unblinding");
        await tab.FollowAsync("P2 Number 2 · Seoul");
        await tab.FillAsync("Why does their care depend on the arm?", "Anaphylaxis");
        var answered = tab.Page.WaitForResponseAsync(response => response.Request.Method == "POST");
        await tab.PressAsync("Break the blind");
        await Assertions.Expect(tab.Page.Locator(".emergency-arm")).ToHaveTextAsync(arm);
        await tab.CheckAsync("emergency arm");

        var headers = await (await answered).AllHeadersAsync();
        Assert.Contains("no-store", headers["cache-control"], StringComparison.Ordinal);
        Assert.DoesNotMatch(
            $"{AnyArm}|flash",
            $"{tab.Page.Url} {await tab.Page.TitleAsync()} {string.Join(' ', headers.Values)}"
        );

        // Chromium does not keep the answer to a post for Back. This stands in for a browser that does.
        await tab.Page.EvaluateAsync("dispatchEvent(new PageTransitionEvent('pagehide', { persisted: true }))");
        Assert.DoesNotMatch(AnyArm, await tab.Page.ContentAsync());

        await tab.FollowAsync("Hide the arm");
        await tab.FollowAsync("Blind broken");
        await tab.SeesAsync("An investigator was shown the participant's arm in an emergency.");
        await tab.Page.GoBackAsync();
        await tab.SeesAsync("The blind was broken by an investigator on 1 Mar 2026.");
        Assert.DoesNotMatch(AnyArm, await tab.Page.ContentAsync());
        await tab.FollowAsync("Emergency unblinding");
        await tab.SeesAsync("The blind was first broken on 1 Mar 2026.");
        Assert.DoesNotMatch(AnyArm, await tab.Page.ContentAsync());
        Assert.Single(await manager.Items("audit/trail?type=participant_unblinded"));

        await tab.FillAsync("Why does their care depend on the arm?", "The anaesthetist asks");
        await tab.PressAsync("Break the blind");
        await tab.Page.ReloadAsync();
        await tab.SeesAsync(arm);
        Assert.Equal(3, (await manager.Items("audit/trail?type=participant_unblinded")).Count);

        // The browser has no copy to go back to, and can only offer to send the form again.
        await tab.FollowAsync("Hide the arm");
        var failure = await Assert.ThrowsAsync<PlaywrightException>(() => tab.Page.GoBackAsync());
        Assert.Contains("ERR_CACHE_MISS", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_statistician_compares_designs_and_sets_one_which_the_first_allocation_fixes()
    {
        var manager = await site.NewStudyAsync(RandomisedStudy.Protocol());
        await using var tab = await site.OpenAsync(await site.GrantAsync(manager.Study, "statistician"));

        await tab.GoAsync("/");
        await tab.FollowAsync("Design");
        await tab.CheckAsync("design not set");
        await tab.FollowAsync("Simulate designs");
        await tab.FillAsync("First design", "2");
        await tab.FillAsync("Second design", "4, 5");
        await tab.FillAsync("Participants", "20");
        await tab.PressAsync("Simulate");
        await tab.SeesAsync("Second design: A block of 5 cannot be used.");
        await tab.FillAsync("Second design", "4, 6");
        await tab.PressAsync("Simulate");
        await tab.CheckAsync("simulation");

        // In blocks of two, every second arm is certain. Longer blocks give less away, but more than chance does.
        var guessed = (await tab.Main.Locator("tr:last-child td").AllInnerTextsAsync())
            .Select(cell => double.Parse(cell.TrimEnd('%'), CultureInfo.InvariantCulture))
            .ToList();
        Assert.InRange(guessed[0], 72.5, 75);
        Assert.True(guessed[0] > guessed[1] && guessed[1] > guessed[2] && guessed[2] > 50, string.Join(' ', guessed));

        await tab.FollowAsync("Go to the design");
        await tab.FillAsync("Block sizes", "4, 6");
        await tab.PressAsync("Set the design");
        await tab.SeesAsync("The next allocation fixes it.");
        await manager.Admit("P1");
        await manager.Randomise("P1").Ok();
        await tab.FollowAsync("Design");
        await tab.SeesAsync("Fixed");
        await Assertions.Expect(tab.Main.GetByRole(AriaRole.Button)).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_statistician_mends_a_list_and_sees_which_strata_are_low_or_lacking_and_the_balance()
    {
        var manager = await site.NewStudyAsync(RandomisedStudy.Protocol("method: list, strata: [site, sex]"));
        await using var tab = await site.OpenAsync(await site.GrantAsync(manager.Study, "statistician"));
        await tab.GoAsync($"/studies/{manager.Study}/randomisation/design");

        await tab.UploadAsync("list.csv", "site,sex,arm\nseoul,female,placebo\nseoul,female,aspirin");
        await tab.PressAsync("Upload the list");
        await tab.SeesAsync("In row 3, column arm: Expected one of 'placebo', 'verumab', not 'aspirin'.");

        // The page's own example is a list of Seoul's two strata.
        var example = await tab.Main.Locator("pre").InnerTextAsync();
        await tab.UploadAsync(
            "list.csv",
            example.Trim() + string.Concat(Enumerable.Repeat("\nBusan,male,Placebo", 11))
        );
        await tab.PressAsync("Upload the list");
        foreach (var id in new[] { "P1", "P2" })
        {
            await manager.Admit(id);
            await manager.Randomise(id).Ok();
        }

        await tab.FollowAsync("Design");
        await Assertions.Expect(tab.Main.Locator(".notice li")).ToHaveTextAsync(["Site: Busan · Sex: Female"]);
        await Assertions
            .Expect(tab.Main.GetByRole(AriaRole.Rowheader))
            .ToHaveTextAsync([
                "Site: Seoul · Sex: Female Used up",
                "Site: Seoul · Sex: Male Low",
                "Site: Busan · Sex: Male",
            ]);
        await tab.CheckAsync("list");
        await tab.FollowAsync("Balance");
        await Assertions
            .Expect(tab.Main.GetByRole(AriaRole.Row).Last.GetByRole(AriaRole.Cell))
            .ToHaveTextAsync(["1", "1", "2", "0"]);
    }

    [Fact]
    public async Task A_manager_locks_and_unblinds_the_study_and_then_sees_the_arms()
    {
        var (manager, _) = await TrialOfTwoAsync();
        await using var tab = await site.OpenAsync(manager);

        await tab.GoAsync("/");
        await Assertions.Expect(tab.Page.GetByRole(AriaRole.Link, new() { Name = "Allocations" })).ToHaveCountAsync(0);
        await tab.FollowAsync("Unblind the study");
        await tab.FollowAsync("Lock the study");
        await tab.FillAsync("Reason", "Follow-up has ended");
        await tab.PressAsync("Lock the study");
        await tab.FollowAsync("unblind the study");
        await tab.CheckAsync("study unblinding");
        await tab.FillAsync("Reason", "The analysis plan is signed");
        await tab.PressAsync("Unblind the study for good");
        await tab.SeesAsync("Confirmation: Tick the box to confirm this.");
        await tab.ChooseAsync("Confirmation", "cannot be taken back");
        await tab.PressAsync("Unblind the study for good");
        await tab.SeesAsync("Every role sees the arms.");

        await tab.FollowAsync("Allocations");
        await tab.SeesAsync("Verumab 10 mg");
        await tab.FollowAsync("P1");
        Assert.Matches(AnyArm, await tab.Page.Locator("#randomisation").InnerTextAsync());
    }

    /// <summary>A double-blind trial in which P1 and P2 are in different arms.</summary>
    private async Task<(StudyApi Manager, StudyApi Statistician)> TrialOfTwoAsync()
    {
        var manager = await site.NewStudyAsync(RandomisedStudy.Protocol());
        var statistician = await site.GrantAsync(manager.Study, "statistician");
        await statistician.SetBlocks(2);
        foreach (var id in new[] { "P1", "P2" })
        {
            await manager.Admit(id);
            await manager.Randomise(id).Ok();
        }

        return (manager, statistician);
    }
}
