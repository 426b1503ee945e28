using QorTrial.Application.Access;
using QorTrial.Application.Past;
using QorTrial.Domain;
using QorTrial.Web.Pages.Reports.ValidationStudy;

namespace QorTrial.Web.Pages.Audit;

/// <summary>Data cuts: their list, a new one, and what changed between two.</summary>
internal static class CutPages
{
    public static void Map(RouteGroupBuilder study)
    {
        study.MapPage("/cuts", async call => CutsPage.Of(await ListAsync(call)));
        study.MapForm(
            "/cuts/new",
            _ => Task.FromResult<Outcome<PageResult>>(PageResult.Of<NewCutPage>()),
            MakeAsync,
            Right.Cut
        );
        study.MapPage("/cuts/seal", async call =>
            (await call.Service<DataCuts>().SealAsync(call.Scope, call.Query("name") ?? "", call.Aborted)).Select(
                IntegrityPages.Download
            )
        );
        study.MapPage("/cuts/comparison", CompareAsync);
    }

    private static async Task<IReadOnlyList<DataCut>> ListAsync(PageCall call) =>
        (await call.Service<DataCuts>().ListAsync(call.Scope, call.Aborted)).Items;

    private static string? InUtc(string? moment) => ValidationPages.HasNoOffset(moment) ? $"{moment}Z" : moment;

    private static async Task<Outcome<PageResult>> MakeAsync(PageCall call) =>
        (
            await call.SendAsync(
                new MakeDataCut(
                    call.Caller,
                    call.Scope.StudyId,
                    new(call.Form.Required("name"), InUtc(call.Form.Text("asOf")), call.Form.Text("note"))
                )
            )
        ).Select(cut => call.Done(call.Link("cuts"), $"The cut {cut.Name} was made."));

    private static async Task<Outcome<PageResult>> CompareAsync(PageCall call)
    {
        var found = call.Query("from") is not { } from
            ? null
            : await call.Select()
                .Then(selection =>
                    call.Paging()
                        .Then(paging =>
                            call.Service<CutComparison>()
                                .CompareAsync(selection, from, call.Query("to"), paging, call.Aborted)
                        )
                );
        if (found?.Refusal is { Kind: RefusalKind.Forbidden } denied)
        {
            return denied;
        }

        if (found?.Refusal is { } refusal)
        {
            call.Form.Show(refusal);
        }

        call.Ids = found?.Value?.To is null
            ? null
            : await call.Service<IdCorrections>().ReadAsync(call.Scope, call.Aborted);
        return ComparisonPage.Of((await ListAsync(call), found?.Value));
    }
}
