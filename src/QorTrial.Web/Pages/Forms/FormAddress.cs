using System.Globalization;
using QorTrial.Application.Access;
using QorTrial.Application.Unfinished;
using QorTrial.Application.Wording;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;
using QorTrial.Web.Pages.Casebooks;

namespace QorTrial.Web.Pages.Forms;

/// <summary>
/// Finds the form that an address names: one of a visit, with <c>?occurrence=</c> if that is unscheduled, a row of a
/// log by its number, or a log's next row.
/// </summary>
internal static class FormAddress
{
    /// <param name="received">True for what is stored of it, and false for a new entry.</param>
    public static async Task<Outcome<PaperForm>> FindAsync(PageCall call, Right right, bool received) =>
        await (await call.CasebookAsync(right)).Then<PaperForm>(async casebook =>
        {
            var id = IdIn(call, casebook);
            if (casebook.FindForm(id) is not { } form)
            {
                return Refusal.NotFound(
                    "form",
                    id.Visit == ""
                        ? $"This participant has no log {Quote.Of(id.Instrument)}, or it has no such row."
                        : $"This participant has no form {Quote.Of(id.Instrument)} at {Quote.Of(FormNames.VisitOf(id))}."
                );
            }
            if (received && form.Submission is null)
            {
                return Refusal.NotFound("form", "This form has not been received, or it was voided.");
            }

            var paper = new PaperForm(casebook, form, received);
            var language = casebook.Study.Latest.FindSite(casebook.Participant.Site)!.Language;
            var words = await call.Service<WordingQueries>().WordsAsync(casebook.Study, paper.Instrument, language);
            paper = paper with { Worded = words.Form };
            var kept = paper.IsLogRow ? id with { Occurrence = NumberIn(call.Query(FormNames.UnfinishedRow)) } : id;
            return received || !paper.Instrument.IsForm
                ? paper
                : paper with
                {
                    Unfinished = await call.Service<UnfinishedForms>()
                        .FindAsync(call.Scope, casebook.Participant, kept, call.Aborted),
                };
        });

    private static FormId IdIn(PageCall call, Casebook casebook)
    {
        var (named, form) = (call.Http.Request.RouteValues, call.Route("form"));
        return named.ContainsKey("visit") ? FormId.Of(call.Route("visit"), form, NumberIn(call.Query("occurrence")))
            : named.ContainsKey("number") ? FormId.Of(null, form, NumberIn(call.Route("number")))
            : FormId.Of(null, form, casebook.Participant.NextOccurrence("", form));
    }

    /// <summary>0 if there is none, and a number that no form has if it cannot be read.</summary>
    private static int NumberIn(string? text) =>
        text is null ? 0
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : -1;
}
