using QorTrial.Application.Past;
using QorTrial.Application.Reports.ValidationStudy;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Schedules;
using QorTrial.Web.Api;
using QorTrial.Web.Api.Routes;

namespace QorTrial.Web.Pages.Reports.ValidationStudy;

internal static class ValidationPages
{
    public static void Map(RouteGroupBuilder study) => study.MapPage("/reports/validation", ShowAsync);

    /// <summary>True for what a browser's date and time input sends, which the page takes as UTC.</summary>
    public static bool HasNoOffset(string? moment) =>
        moment is not null && Moment.Parse(moment) is { Time: not null, Offset: null };

    private static async Task<Outcome<PageResult>> ShowAsync(PageCall call)
    {
        if (!call.Scope.Study.Questionnaires.Any())
        {
            return Refusal.NotFound(
                "instrument",
                "The validation report is about questionnaires, and this study has none."
            );
        }

        var asOf = call.Query(PastScopes.Field);
        var scope = await call.Service<PastScopes>()
            .AtAsync(call.Scope, HasNoOffset(asOf) ? $"{asOf}Z" : asOf, call.Aborted);
        var report = await scope.Then(then =>
            Selection
                .Of(then, call.Query("site"), call.Query("visit"), call.Query("instrument"))
                .Then(selection =>
                    ValidationRoutes.GetAsync(new ApiCall(call.Http), call.Service<ValidationQuery>(), selection)
                )
        );
        if (report.Refusal is { Kind: not RefusalKind.Invalid } denied)
        {
            return denied;
        }

        if (report.IsRefused)
        {
            call.Form.Show(report.Refusal);
        }

        return ValidationPage.Of(report.Value);
    }
}
