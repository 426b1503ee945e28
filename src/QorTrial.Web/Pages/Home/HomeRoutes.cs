using QorTrial.Application.Access;
using QorTrial.Application.Studies;
using QorTrial.Web.Http;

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

        study.MapGet("", async Task<IResult> (PageCall call) =>
            await call.OpenAsync(LeastRightOf(call)) is { } refusal
                ? Problem.Of(refusal)
                : PageResult.Redirect(call.Link(Navigation.HomeIn(call.Scope)))
        );
    }

    /// <summary>Every role in a study may read it, except the pharmacist, who has only the list of arms.</summary>
    private static Right LeastRightOf(PageCall call) =>
        Grant.In(call.Route("study"), call.Caller.Grants) is { Count: > 0 } grants
        && grants.TrueForAll(grant => grant.Role == Role.Pharmacist)
            ? Right.SeeArms
            : Right.Read;
}
