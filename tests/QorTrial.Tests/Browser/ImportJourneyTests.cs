using QorTrial.Tests.Imports;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

[Collection<SharedBrowser>]
public sealed class ImportJourneyTests(BrowserSite site)
{
    [Fact]
    public async Task A_manager_uploads_a_file_reads_its_preview_and_confirms_it()
    {
        var study = await site.NewStudyAsync(Importing.Protocol);
        await study.ImportPeople(Importing.People).Ok();
        var file =
            $"id,site,screenedOn,consentedOn,enrolledOn,age,remark,ward\n007,,,,,41,x{SeededStudy.Markup},3\n8,rome,2026-02-01,2026-02-01,2026-02-01,30,,4";
        await using var tab = await site.OpenAsync(study);
        await tab.GoAsync($"/studies/{study.Study}/imports");

        await tab.ChooseAsync("What does the file hold?", "Participants");
        await tab.UploadAsync("Screening log.csv", file);
        await tab.FillAsync("Reason for changes", "Checked against the chart");
        await tab.PressAsync("Check the file");
        await tab.SeesAsync("Nothing is stored until you confirm.");
        await tab.CheckAsync("import preview");
        await tab.PressAsync("Confirm the import");
        await tab.SeesAsync("The file was imported.");

        Assert.Equal(41, (int)(await study.Get("participants/007").Ok())["fields"]["age"]);
        await CheckProgressAsync(tab);
    }

    /// <summary>
    /// A small import is over too soon to look at, so its record is set back, and its page kept from reloading.
    /// </summary>
    private async Task CheckProgressAsync(Tab tab)
    {
        await site.SqlAsync(
            "update mt_doc_import_job set data = data || $1::jsonb where id = $2",
            """{"state":"storing","progress":{"stage":"storing","done":300,"total":1200}}""",
            tab.Page.Url.Split('/')[^1]
        );
        await tab.Page.RouteAsync(tab.Page.Url, async route =>
            await route.FulfillAsync(
                new() { Body = await (await route.FetchAsync()).TextAsync(), ContentType = "text/html" }
            )
        );
        await tab.Page.ReloadAsync();
        await tab.SeesAsync("Storing: 300 of 1,200 participants");
        await tab.CheckAsync("import progress");
    }
}
