using QorTrial.Application.Studies;
using QorTrial.Domain;

namespace QorTrial.Web.Pages.Home;

internal static class HomeRoutes
{
    public static void Map(RouteGroupBuilder pages, RouteGroupBuilder study)
    {
        pages.MapGet("/", (PageCall call) =>
            PageResult.Redirect(
                call.Caller.Grants.Select(grant => grant.Study).Distinct().ToList() is [{ } only]
                    ? $"/studies/{Uri.EscapeDataString(only)}"
                    : "/studies"
            )
        );

        pages.MapPage("/studies", async call =>
            (
                await call.Paging()
                    .Then(paging => call.Service<StudyQueries>().ListAsync(call.Caller, paging, call.Aborted))
            ).Select(StudiesPage.Of)
        );

        study.MapPage("", call =>
            Task.FromResult<Outcome<PageResult>>(PageResult.Redirect(call.Link(Navigation.HomeIn(call.Scope))))
        );
    }
}
