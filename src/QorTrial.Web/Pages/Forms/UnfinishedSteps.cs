using System.Security.Cryptography;
using QorTrial.Application.Access;
using QorTrial.Application.Unfinished;
using QorTrial.Domain;
using QorTrial.Web.Pages.Casebooks;
using QorTrial.Web.Pages.Items;

namespace QorTrial.Web.Pages.Forms;

/// <summary>What the entry page does with a form that is not finished.</summary>
internal static class UnfinishedSteps
{
    public static async Task<Outcome<PageResult>> SaveAsync(PageCall call, PaperForm paper, Sheet sheet)
    {
        call.Form.Expect(paper.Basis);
        var inputs = sheet.ReadUnfinished();

        // Two colleagues may each be adding a row of their own to one log.
        var form = paper.Unfinished?.Form
            ?? (
                paper.IsLogRow
                    ? paper.Form.Id with
                    {
                        Occurrence = RandomNumberGenerator.GetInt32(1, int.MaxValue),
                    }
                    : paper.Form.Id
            );
        var merged = sheet.Inputs.Any(line => line.IsColleagues) ? " A colleague's changes were kept too." : "";
        return call.Form.Unread
            ?? await call.Service<UnfinishedForms>()
                .SaveAsync(call.Scope, paper.Casebook, form, inputs, paper.Unfinished?.Revision)
            ?? (Outcome<PageResult>)
                call.Done(
                    paper.HomeLink(call),
                    $"Saved unfinished.{merged} You or a colleague can continue it. It is not in the record yet."
                );
    }

    public static async Task<Outcome<PageResult>> DiscardAsync(PageCall call) =>
        await (await FormAddress.FindAsync(call, Right.Enter, received: false)).Then<PageResult>(async paper =>
            (
                paper.Unfinished is { } unfinished
                    ? await DeleteAsync(call, paper, unfinished, call.Form.Text("basis"))
                    : null
            ) ?? (Outcome<PageResult>)call.Done(paper.HomeLink(call), "The unfinished form was discarded.")
        );

    /// <summary>If a colleague has saved it again meanwhile, it stays for them to decide on.</summary>
    public static Task DeleteSubmittedRowAsync(PageCall call, PaperForm paper) =>
        paper.Unfinished is { } row ? DeleteAsync(call, paper, row, row.Revision) : Task.CompletedTask;

    public static string DiscardLink(this PaperForm paper, PageCall call) =>
        call.LinkTo(paper.Unfinished!).Split('?') is [var path, .. var query]
            ? string.Join('?', [$"{path}/discard", .. query])
            : "";

    private static Task<Refusal?> DeleteAsync(PageCall call, PaperForm paper, UnfinishedForm form, string? revision) =>
        call.Service<UnfinishedForms>().DiscardAsync(call.Scope, paper.Casebook.Participant, form.Form, revision);
}
