using QorTrial.Application.Unfinished;
using QorTrial.Application.Views;
using QorTrial.Application.Worklist;
using QorTrial.Domain;

namespace QorTrial.Web.Pages.Worklist;

internal static class WorklistPages
{
    /// <summary>Counted in forms, of which a row holds several.</summary>
    private const int PageSize = 150;

    /// <summary>A page has room for this many of the protocol's largest visit.</summary>
    private const int LeastRows = 10;

    public const int MostUnfinished = 25;

    public static void Map(RouteGroupBuilder study) =>
        study.MapPage("/worklist", async call =>
            call.Query("days", out var days)
            ?? await call.Select()
                .Then(selection =>
                    call.Paging(PageSize)
                        .Then(paging => ShowAsync(call, selection, days ?? WorklistQuery.DefaultDays, paging))
                )
        );

    private static async Task<Outcome<PageResult>> ShowAsync(
        PageCall call,
        Selection selection,
        int days,
        Paging paging
    )
    {
        var size = Math.Max(PageSize, LeastRows * call.Scope.Study.Latest.Visits.Max(visit => visit.Instruments.Count));
        var work = await call.Service<WorklistQuery>()
            .ListAsync(selection, days, paging with { Limit = size }, call.Aborted);
        var unfinished = paging.After is null
            ? await call.Service<UnfinishedForms>().ListAsync(selection, MostUnfinished, call.Aborted)
            : [];
        return work.Select(page => PageResult.Of<WorklistPage>(new { Model = page, Unfinished = unfinished }));
    }
}
