using QorTrial.Tests.Support;

namespace QorTrial.Tests.Browser;

/// <summary>Sets up what the manager's rows of <see cref="PageTable"/> show.</summary>
internal static class ManagerRows
{
    public static async Task<string> WithWordingAsync(BrowserSite site, string address)
    {
        await site
            .Seeded.Put(
                "wording/vas/en",
                "item,code,text\nq1,,Pain? <script>alert(1)</script>\nq1,0,None\nq1,100,Worst"
            )
            .Ok();
        return address.Replace("{instrument}/{language}", "vas/en", StringComparison.Ordinal);
    }

    public static async Task<string> WithRuleAsync(BrowserSite site, string address) =>
        address.Replace(
            "{rule}",
            (string)
                (await site.Seeded.Post("alert-rules", new { channel = "email", target = "office@example.org" }).Ok())[
                    "id"
                ],
            StringComparison.Ordinal
        );
}
