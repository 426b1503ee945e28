using QorTrial.Application.Worklist;

namespace QorTrial.Web.Pages.Worklist;

internal static class WorklistPages
{
    /// <summary>Counted in forms, of which a row holds several.</summary>
    private const int PageSize = 150;

    public static void Map(RouteGroupBuilder study) =>
        study.MapPage("/worklist", async call =>
            call.Query("days", out var days)
            ?? (
                await call.ListAsync(
                    (selection, paging) =>
                        call.Service<WorklistQuery>()
                            .ListAsync(selection, days ?? WorklistQuery.DefaultDays, paging, call.Aborted),
                    PageSize
                )
            ).Select(WorklistPage.Of)
        );
}
