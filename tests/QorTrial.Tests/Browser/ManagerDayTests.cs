using System.Text;
using Microsoft.Playwright;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

[Collection<SharedBrowser>]
public sealed class ManagerDayTests(BrowserSite site)
{
    private const string Id = "manager-day";

    [Fact]
    public async Task An_admin_creates_a_study_and_as_its_manager_amends_it_loads_wording_and_sets_up_alerts()
    {
        var token = (string)
            (
                await site
                    .Admin.Post(
                        "/api/service-accounts",
                        new { name = "founder", grants = new[] { new { role = "admin" } } }
                    )
                    .Ok()
            )["token"];
        await using var tab = await site.OpenAsync(site.As(token));
        await CreateAsync(tab);

        var study = await site.GrantAsync(Id, "manager");
        await study.Enrol("P1", surgery: "2026-02-20");
        await AmendAsync(tab);
        Assert.Equal(
            "2026-02-27",
            (string)(await study.Items("amendments"))[1]["adoptions"].AsArray().Single()["from"]
        );

        await tab.FollowAsync("Wording");
        await tab.Page.GetByLabel("Instrument").SelectOptionAsync("vas");
        await UploadAsync(tab, Encoding.UTF8.GetBytes("item,code,text\nq9,,통증?"));
        await tab.PressAsync("Load");
        await tab.SeesAsync("q9");
        await UploadAsync(tab, Encoding.UTF8.GetBytes("item;code;text\r\nq1;;통증? <script>alert(1)</script>\r\n"));
        await tab.PressAsync("Load");
        await tab.SeesAsync("Version 1 is loaded.");
        await tab.SeesAsync("통증? <script>");

        await tab.FollowAsync("Alerts");
        await tab.FollowAsync("Add a rule");
        await tab.FillAsync("Address", "office@example.org");
        await tab.PressAsync("Add the rule");
        await tab.SeesAsync("Everything but reminders");
        await tab.PressAsync("Send a test");
        await tab.SeesAsync("This is a test of the alert rule");
        await tab.CheckAsync("delivery log");
        await tab.FollowAsync("Alerts");
        await tab.CheckAsync("alert rules");
        await tab.FollowAsync("Remove");
        await tab.PressAsync("Remove the rule");
        await tab.SeesAsync("No alert rules");
    }

    private static async Task CreateAsync(Tab tab)
    {
        var protocol = StudyApi.Protocol(Id);
        await tab.GoAsync("/studies");
        await tab.FollowAsync("New study");
        await UploadAsync(
            tab,
            Encoding.UTF8.GetBytes(protocol.Replace("targetEnrollment", "targetEnrolment", StringComparison.Ordinal))
        );
        await tab.PressAsync("Preview");
        await tab.SeesAsync("Line 5:");
        await tab.CheckAsync("new study with a fault");

        await UploadAsync(
            tab,
            [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(protocol.ReplaceLineEndings("\r\n"))]
        );
        await tab.PressAsync("Preview");
        await tab.SeesAsync("month 1 + 7 days, 24:00");
        await tab.CheckAsync("new study preview");
        await tab.PressAsync("Create the study");
        await tab.SeesAsync("you are its manager");
    }

    private static async Task AmendAsync(Tab tab)
    {
        await tab.FollowAsync("Amend");
        var text = tab.Page.GetByLabel("Or edit the latest version");
        await text.FillAsync((await text.InputValueAsync()).Replace("late: 7", "late: 14", StringComparison.Ordinal));
        await tab.PressAsync("Preview");
        await tab.SeesAsync("1 of 1 participant would change");
        await tab.PressAsync("Publish");
        await tab.SeesAsync("There is a problem");
        await tab.CheckAsync("amendment preview");
        await tab.FillAsync("Reason for the amendment", "A wider window");
        await tab.PressAsync("Publish");
        await tab.SeesAsync("Version 2 is published.");

        await tab.FollowAsync("Record adoption at Seoul");
        await tab.FillAsync("In force from", "2026-02-27");
        await tab.FillAsync("Note", "IRB 2026-17");
        await tab.CheckAsync("adoption");
        await tab.PressAsync("Preview");
        await tab.SeesAsync("to 4 Apr 2026, 00:00");
        await tab.CheckAsync("adoption preview");
        await tab.PressAsync("Record the adoption");
        await tab.SeesAsync("Version 2, from 27 Feb 2026: IRB 2026-17");
    }

    private static Task UploadAsync(Tab tab, byte[] content) =>
        tab
            .Page.Locator("[type=file]")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = "upload.txt",
                    MimeType = "text/plain",
                    Buffer = content,
                }
            );
}
