using QorTrial.Application.Completion;

namespace QorTrial.Web.Pages.Committee;

public sealed record HeatCell(string Visit, CompletionFigures Figures, string Link)
{
    public static IReadOnlyList<(double From, string Shade, string Label)> Shades { get; } =
    [
        (0.95, "heat-1", "95% or more"),
        (0.9, "heat-2", "90 to 95%"),
        (0.8, "heat-3", "80 to 90%"),
        (0, "heat-4", "Under 80%"),
    ];

    public string? Shade => Figures.CompletionRate is { } rate ? Shades.First(shade => rate >= shade.From).Shade : null;
}

/// <summary>
/// What the heat map and its table show: a row for each site and a column for each visit, and their totals.
/// </summary>
public sealed record HeatGrid(
    IReadOnlyList<string> Visits,
    IReadOnlyList<(string Site, IReadOnlyList<HeatCell> Cells)> Rows
)
{
    private const string Total = "All visits";

    public static HeatGrid Of(CompletionReport report, string? instrument, PageCall call)
    {
        List<string?> visits = [.. report.Rows.Select(row => row.Visit).Distinct(), null];
        List<string?> sites = [.. report.Sites.Select(site => site.Site)];
        var bySite = report.Rows.ToLookup(row => row.Site);
        HeatCell CellOf(string? site, string? visit) =>
            new(
                visit ?? Total,
                CompletionFigures.Sum(
                    site,
                    (site is null ? report.Rows : bySite[site]).Where(row => (visit ?? row.Visit) == row.Visit)
                ),
                call.Forms(null, site, visit, instrument)
            );

        return new(
            visits.ConvertAll(visit => visit ?? Total),
            [
                .. (sites.Count > 1 ? sites.Append(null) : sites).Select(site =>
                    (site is null ? "All sites" : call.SiteName(site), visits.ConvertAll(visit => CellOf(site, visit)))
                ),
            ]
        );
    }
}
