using QorTrial.Application.Access;
using QorTrial.Application.Allocation;
using QorTrial.Application.Views;
using QorTrial.Domain;

namespace QorTrial.Web.Pages.Allocation;

/// <summary>How the study is randomised, and, for those who may see arms, how that has turned out.</summary>
internal static class AllocationPages
{
    /// <summary>More than other lists have, so that most sites can print theirs in one go.</summary>
    private const int PageSize = 200;

    public static void Map(RouteGroupBuilder study)
    {
        study.MapPage("/randomisation", call =>
            Task.FromResult(
                call.Scope.Study.RefuseUnlessRandomised() ?? (Outcome<PageResult>)PageResult.Of<StatusPage>()
            )
        );
        study.MapPage("/randomisation/allocations", ListAsync, Right.SeeArms);
        study.MapPastPage("/randomisation/balance", async call =>
            (
                await call.Select()
                    .Then(selection => call.Service<AllocationQueries>().BalanceAsync(selection, call.Aborted))
            ).Select(PageResult.Cascading<BalancePage, Balance>)
        );
    }

    private static async Task<Outcome<PageResult>> ListAsync(PageCall call) =>
        (
            await call.Paging(PageSize)
                .Then(paging =>
                    call.Service<AllocationQueries>()
                        .ListAsync(call.Scope, call.Query("site"), paging, newestFirst: true, call.Aborted)
                )
        ).Select(PageResult.Cascading<AllocationsPage, Page<AllocationItem>>);
}
