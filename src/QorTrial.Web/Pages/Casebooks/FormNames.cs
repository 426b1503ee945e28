using QorTrial.Application.Unfinished;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Casebooks;

/// <summary>
/// What pages call a form of a visit, an occurrence, a row of a log, and one of these that is unfinished.
/// </summary>
internal static class FormNames
{
    /// <summary>The parameter that tells a log's unfinished rows apart.</summary>
    public const string UnfinishedRow = "unfinished";

    public static string VisitOf(FormId form) =>
        form.Visit == "" ? $"row {form.Occurrence}"
        : form.Occurrence == 0 ? form.Visit
        : $"{form.Visit} {form.Occurrence}";

    public static string Of(Study study, FormId form) => $"{Words.Instrument(study, form.Instrument)}, {VisitOf(form)}";

    public static string Of(Study study, UnfinishedForm form) =>
        form.Visit == "" ? $"{Words.Instrument(study, form.Instrument)}, a new row" : Of(study, form.Form);

    public static string LinkTo(this PageCall call, UnfinishedForm form) =>
        form.Visit == ""
            ? call.LogLink(form.Participant, form.Instrument, "entry", (UnfinishedRow, $"{form.Occurrence}"))
            : call.FormLink(form.Participant, form.Form, "entry");

    public static string WhoSaved(this PageCall call, UnfinishedForm form) =>
        $"{Words.Who(form.SavedBy)}, {Words.Time(NodaTime.Instant.FromDateTimeOffset(form.SavedAt), call.Scope.Study.ZoneOf(form.Site))}";
}
