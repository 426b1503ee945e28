using System.Globalization;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Past;
using QorTrial.Application.Views;
using QorTrial.Domain;

namespace QorTrial.Web.Pages.Audit;

/// <summary>A study's audit trail, the admins' trail of accounts, and redaction.</summary>
internal static class TrailPages
{
    public static void Map(RouteGroupBuilder pages, RouteGroupBuilder study)
    {
        pages.MapPage("/audit", async call =>
            Show(
                call,
                await call.Paging()
                    .Then(paging =>
                        call.Service<AuditTrail>().OfServerAsync(call.Caller, FilterOf(call), paging, call.Aborted)
                    )
            )
        );
        study.MapPage("/audit", async call =>
        {
            var found = await call.ListAsync(
                (selection, paging) =>
                    call.Service<AuditTrail>().ListAsync(selection, FilterOf(call), paging, call.Aborted)
            );
            call.Ids = await call.Service<IdCorrections>().ReadAsync(call.Scope, call.Aborted);
            return Show(call, found);
        });
        study.MapForm(
            "/audit/redaction",
            async call => (await FindAsync(call)).Select(RedactionPage.Of),
            RedactAsync,
            Right.Manage
        );
    }

    private static TrailFilter FilterOf(PageCall call) =>
        new(
            call.Query("participant"),
            call.Query("actor"),
            call.Query("type"),
            call.Query("from"),
            call.Query("until"),
            call.Query("order") == "oldest"
        );

    /// <summary>A mistyped filter is shown beside its field, so that the others need not be typed again.</summary>
    private static Outcome<PageResult> Show(PageCall call, Outcome<Page<TrailEntry>> found)
    {
        if (found.Refusal is { Kind: RefusalKind.Forbidden } denied)
        {
            return denied;
        }

        if (found.IsRefused)
        {
            call.Form.Show(found.Refusal);
        }

        return TrailPage.Of(found.Value);
    }

    private static async Task<Outcome<TrailEntry>> FindAsync(PageCall call)
    {
        var missing = Refusal.NotFound("sequence", "This entry holds no text that can be redacted.");
        if (!long.TryParse(call.Query("sequence"), NumberStyles.None, CultureInfo.InvariantCulture, out var sequence))
        {
            return missing;
        }

        var found = await call.ListAsync(
            (selection, paging) =>
                call.Service<AuditTrail>().ListAsync(selection, new() { Sequence = sequence }, paging, call.Aborted)
        );
        return found.Value?.Items is [{ Redactable.Count: > 0 } entry] ? entry : found.Refusal ?? missing;
    }

    private static async Task<Outcome<PageResult>> RedactAsync(PageCall call) =>
        await (await FindAsync(call)).Then(async entry =>
            (
                await call.SendAsync(
                    new RedactText(
                        call.Caller,
                        call.Scope.StudyId,
                        new(
                            entry.Sequence,
                            call.Form.Required("reason"),
                            call.Form.Required("path"),
                            call.Form.Flag("everywhere")
                        )
                    )
                )
            ).Select(done => call.Done(call.Link("audit"), Tell(done)))
        );

    private static string Tell(Redaction done) =>
        $"The text was removed from {Kit.Words.Count(done.Texts.Count, "place")}{(done.OtherStreams > 0 ? $", and from {Kit.Words.Count(done.OtherStreams, "other record")}" : "")}. "
        + (done.Remaining.Count > 0 ? $"It still stands elsewhere, first in entry {done.Remaining[0]}. " : "")
        + "Earlier seals still verify.";
}
