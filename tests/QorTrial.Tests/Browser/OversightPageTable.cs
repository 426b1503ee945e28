using QorTrial.Tests.Support;
using static QorTrial.Tests.Browser.PageTable;

namespace QorTrial.Tests.Browser;

/// <summary>The rows of <see cref="PageTable"/> for the pages of monitoring and audit.</summary>
internal static class OversightPageTable
{
    private const string Q = S + "/queries/{query}";

    public static IEnumerable<PageRow> Rows =>
        [
            new(P + "/consent"),
            new(P + "/move"),
            new(P + "/id"),
            new(P + "/visits/{visit}/forms/{form}/explanation"),
            new(P + "/queries", As: Viewer.Monitor),
            new(S + "/queries"),
            new(Q, Fill: WithQueryAsync),
            new(Q + "/answer", Fill: WithQueryAsync),
            new(Q + "/reopening", As: Viewer.Monitor, Fill: WithQueryAsync),
            new(Q + "/closure", As: Viewer.Monitor, Fill: WithQueryAsync),
            new(P + "/signature", As: Viewer.Investigator),
            new(P + "/lock"),
            new(P + "/unlock"),
            new(S + "/lock"),
            new("/audit", As: Viewer.Admin),
            new("/integrity", As: Viewer.Admin),
            new("/integrity/verification", As: Viewer.Admin),
            new(S + "/audit"),
            new(S + "/audit/redaction", Fill: async (site, address) =>
                $"{address}?sequence={(await site.Seeded.Items("audit/trail?type=form_corrected"))[0]["sequence"]}"
            ),
            new(S + "/integrity"),
            new(S + "/integrity/verification"),
            new(S + "/cuts"),
            new(S + "/cuts/new"),
            new(S + "/cuts/comparison"),
        ];

    private static async Task<string> WithQueryAsync(BrowserSite site, string address)
    {
        var query = (await site.Seeded.Items("queries")).FirstOrDefault()
            ?? await (await site.GrantAsync(site.Seeded.Study, "monitor"))
                .Post(
                    $"participants/{Uri.EscapeDataString(SeededStudy.Busy)}/queries",
                    new { text = SeededStudy.Markup, field = "age" }
                )
                .Ok();
        return address.Replace("{query}", (string)query["id"], StringComparison.Ordinal);
    }
}
