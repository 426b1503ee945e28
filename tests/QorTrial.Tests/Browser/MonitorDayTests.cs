using Microsoft.Playwright;
using QorTrial.Application.Access;
using QorTrial.Tests.Audit;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

[Collection<SharedBrowser>]
public sealed class MonitorDayTests(BrowserSite site)
{
    [Fact]
    public async Task A_monitor_asks_and_seals_and_an_investigator_answers_and_signs()
    {
        var manager = await site.NewStudyAsync();
        await manager.Enrol("P1", surgery: "2026-02-26");
        await manager.Submit("P1", "preop", "2026-02-25T16:00").Ok();
        await manager.PostForm("cuts/new", "name=Before").Shows(303);
        var (checker, signer) = (
            await JoinAsync(new(Role.Monitor, manager.Study)),
            await JoinAsync(new(Role.Investigator, manager.Study, "seoul"))
        );
        var record = $"/studies/{manager.Study}/participants/P1";
        await using var monitor = await SignInAsync(checker, record);
        await using var investigator = await SignInAsync(signer, record);

        await monitor.FollowAsync("View QoR-40, preop");
        await monitor.FollowAsync("Raise a query");
        await monitor.Page.GetByLabel("About").SelectOptionAsync("/preop/qor40/q7");
        await monitor.FillAsync("Question", "The paper says 4");
        await monitor.PressAsync("Raise the query");

        await investigator.FollowAsync("Sign");
        await investigator.CheckAsync("signing");
        await SignAsync(investigator, signer.Email, "not the password");
        await investigator.SeesAsync("The password is wrong.");
        await SignAsync(investigator, checker.Email, Person.Password);
        await investigator.SeesAsync("Enter the address of the account that is signed in.");
        await SignAsync(investigator, signer.Email, Person.Password);
        await investigator.SeesAsync($"{Person.Name} Current Approval, 1 Mar 2026, 03:00 UTC");

        await manager
            .Post(
                "participants/P1/corrections",
                new
                {
                    visit = "preop",
                    instrument = "qor40",
                    reason = "Misread",
                    answers = new { q7 = 4 },
                }
            )
            .Ok();
        await investigator.FollowAsync("Queries");
        await investigator.FollowAsync("QoR-40, preop, item q7");
        await investigator.FollowAsync("Answer");
        await investigator.FillAsync("Answer", "Corrected to 4");
        await investigator.PressAsync("Send the answer");
        await investigator.FollowAsync("Open the participant");
        await investigator.SeesAsync($"{Person.Name} Outdated");
        await investigator.CheckAsync("signed participant");

        await monitor.FollowAsync("QoR-40, preop, item q7");
        await monitor.SeesAsync("Corrected to 4");
        await monitor.FollowAsync("Close");
        await monitor.PressAsync("Close the query");
        Assert.Equal("closed", (string)Assert.Single(await manager.Items("queries"))["state"]);

        await monitor.FollowAsync("Audit trail");
        await monitor.Page.GetByLabel("Kind of entry").SelectOptionAsync("form_corrected");
        await monitor.PressAsync("Show");
        await monitor.SeesAsync(
            "1 Mar 2026, 03:00:00 UTC 1 Mar 2026, 12:00:00 at Seoul P1: The QoR-40 form of preop was corrected. Misread"
        );
        await monitor.SeesAsync("q7 3 4");

        await monitor.FollowAsync("Data cuts");
        await monitor.CheckAsync("cuts with one");
        await monitor.FollowAsync("Changes since Before");
        await monitor.SeesAsync("Corrected Form: QoR-40, preop");
        await monitor.CheckAsync("comparison");

        await monitor.FollowAsync("Integrity");
        await monitor.PressAsync("Make a seal");
        await monitor.CheckAsync("sealed");
        var (seal, export) = (
            await DownloadAsync(monitor, "Download the seal"),
            await DownloadAsync(monitor, "Download the export")
        );
        await monitor.SeesAsync($"qortrial audit verify {export.Name} --seal {seal.Name}");
        await Verifiers.ExpectAsync(0, [.. export.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries)], seal.Text);
        await monitor.FollowAsync("Run the verification");
        await monitor.SeesAsync("The history verifies.");
    }

    [Fact]
    public async Task A_signed_in_persons_post_is_refused_without_its_own_anti_forgery_token()
    {
        var manager = await site.NewStudyAsync();
        var (grant, page) = (new Grant(Role.Manager, manager.Study), $"/studies/{manager.Study}/lock");
        var (own, other) = (new Visitor(site.Url), new Visitor(site.Url));
        await own.SignInAsync((await JoinAsync(grant)).Email);
        await other.SignInAsync((await JoinAsync(grant)).Email);
        var foreign = (await other.GetAsync(page)).Text.Split("__RequestVerificationToken\" value=\"")[^1].Split('"')[
            0
        ];
        await own.GetAsync(page).Shows();

        foreach (var token in new[] { "", $"&__RequestVerificationToken={foreign}" })
        {
            Assert.Contains(
                "came from another site",
                await own.SendAsync(new(site.Url + page), $"locked=true&reason=Final{token}").Shows(400),
                StringComparison.Ordinal
            );
        }

        Assert.Empty(await manager.Items("audit/trail?type=study_locked"));
        Assert.Contains(
            "The study is locked.",
            await own.SubmitAsync(page, "locked=true&reason=Final").Shows(),
            StringComparison.Ordinal
        );
    }

    private static async Task SignAsync(Tab tab, string email, string password)
    {
        await tab.ChooseAsync("Meaning", "Approval");
        await tab.FillAsync("Email address", email);
        await tab.FillAsync("Password", password);
        await tab.PressAsync("Sign");
    }

    private static async Task<(string Name, string Text)> DownloadAsync(Tab tab, string link)
    {
        var download = await tab.Page.RunAndWaitForDownloadAsync(() =>
            tab.Page.GetByRole(AriaRole.Link, new() { Name = link }).First.ClickAsync()
        );
        return (download.SuggestedFilename, await File.ReadAllTextAsync(await download.PathAsync()));
    }

    private Task<Person> JoinAsync(Grant grant) => Person.JoinAsync(site, grant);

    private async Task<Tab> SignInAsync(Person person, string address)
    {
        var tab = await site.OpenAsync(null);
        await tab.GoAsync(address);
        await tab.FillAsync("Email address", person.Email);
        await tab.FillAsync("Password", Person.Password);
        await tab.PressAsync("Sign in");
        return tab;
    }
}
