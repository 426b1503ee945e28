using QorTrial.Application.Exports;
using QorTrial.Application.Past;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Web.Api;

namespace QorTrial.Web.Pages.Downloads;

public sealed record DownloadChoices(Selection Selection, IReadOnlyList<DataCut> Cuts);

internal static class DownloadPages
{
    public static void Map(RouteGroupBuilder study)
    {
        study.MapPage("/downloads", async call =>
            await (await SelectAsync(call)).Then<PageResult>(async selection =>
                DownloadsPage.Of(
                    new(selection, (await call.Service<DataCuts>().ListAsync(call.Scope, call.Aborted)).Items)
                )
            )
        );

        study.MapPage("/downloads/{file}", async call =>
            (
                await (await SelectAsync(call)).Then(selection =>
                    call.Service<Exporter>()
                        .OpenAsync(selection, call.Route("file"), call.Query(Export.ExcelField), call.Aborted)
                )
            ).Select(export => PageResult.Of(new Download(export)))
        );
    }

    private static async Task<Outcome<Selection>> SelectAsync(PageCall call)
    {
        var scope = await call.Service<PastScopes>().AtAsync(call.Scope, call.Query(PastScopes.Field), call.Aborted);
        return scope.IsRefused
            ? scope.Refusal
            : Selection.Of(scope.Value, call.Query("site"), instrument: call.Query("instrument"));
    }
}
