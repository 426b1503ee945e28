using QorTrial.Application.Completion;
using QorTrial.Application.Deviations;
using QorTrial.Application.Scores;
using QorTrial.Application.Storage;

namespace QorTrial.Web.Pages.Committee;

/// <summary>
/// Links from a figure to the list of what it counts. They keep the page's moment, and its site unless they name one.
/// </summary>
internal static class DrillDownLinks
{
    public static string Board(
        this PageCall call,
        string path,
        string? site = null,
        params (string Name, string? Value)[] query
    ) => call.LinkAsOf(path, [("site", site ?? call.Query("site")), .. query]);

    public static string People(this PageCall call, params (string Name, string? Value)[] query) =>
        call.Board("participants", null, query);

    public static string Forms(
        this PageCall call,
        FormGroup? only,
        string? site = null,
        string? visit = null,
        string? instrument = null
    ) => call.Board("completion/forms", site, ("visit", visit), ("instrument", instrument), ("only", only?.Name()));

    public static string Scores(this PageCall call, ScoreSummary of) =>
        call.Board("scores/forms", null, ("visit", of.Visit), ("instrument", of.Instrument), ("scale", of.Scale));

    public static string Deviations(this PageCall call, DeviationFilter filter, string? site = null) =>
        call.Board(
            "deviations",
            site,
            ("kind", filter.Kind?.Name()),
            ("severity", filter.Severity?.Name()),
            ("state", filter.State?.Name())
        );
}
