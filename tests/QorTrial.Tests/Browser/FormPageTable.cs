using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;
using static QorTrial.Tests.Browser.PageTable;

namespace QorTrial.Tests.Browser;

/// <summary>The rows of <see cref="PageTable"/> for case report forms and logs.</summary>
internal static class FormPageTable
{
    private const string F = P + "/visits/{visit}/forms/{form}";
    private const string L = P + "/logs/{form}";

    public static IEnumerable<PageRow> Rows =>
        new[]
        {
            S + "/worklist",
            S + "/screening",
            P,
            P + "/fields",
            P + "/erasure",
            F,
            F + "/correction",
            L,
            L + "/entry",
            L + "/{number}",
            L + "/{number}/correction",
            L + "/{number}/void",
        }.Select(pattern => new PageRow(pattern, "P1", Fill: FillAsync) { In = site => site.OfForms });

    /// <summary>P1 has forms with queries, a row of a log, an unscheduled visit and an unfinished form.</summary>
    public static async Task<StudyApi> EnterAsync(BrowserSite site)
    {
        var study = await site.NewFormStudyAsync();
        const string Save = "completedAt=2026-03-01&step=save";
        var markup = Uri.EscapeDataString(SeededStudy.Markup);
        await study.PostForm($"{FormStudy.Vitals}/entry", $"{Save}&answers.weight=250").Shows(303);
        await study
            .PostForm("participants/P1/visits/extra/forms/vitals/entry?occurrence=1", $"{Save}&missing.weight=device")
            .Shows(303);
        await study
            .PostForm(
                $"{FormStudy.Every}/entry",
                $"{Save}&answers.ward=B&answers.ward_name={markup}&answers.onset=2019&missing.pain=refused"
            )
            .Shows(303);
        await study
            .PostForm(
                $"{FormStudy.Log}/entry",
                $"step=save&answers.drug={markup}&answers.started=2024&answers.stopped=2023"
            )
            .Shows(303);
        await study.PostForm($"{FormStudy.Log}/entry", "step=unfinished&answers.started=2025").Shows(303);
        return study;
    }

    private static Task<string> FillAsync(BrowserSite site, string address) =>
        Task.FromResult(
            address
                .Replace("{visit}/forms/{form}", "baseline/forms/every", StringComparison.Ordinal)
                .Replace("{form}", "medications", StringComparison.Ordinal)
                .Replace("{number}", "1", StringComparison.Ordinal)
        );
}
