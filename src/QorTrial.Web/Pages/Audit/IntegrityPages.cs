using System.Text.Json;
using QorTrial.Application.Audit;
using QorTrial.Application.Audit.Checks;
using QorTrial.Application.Audit.Sealing;
using QorTrial.Application.Sealing;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Trial.Studies;

namespace QorTrial.Web.Pages.Audit;

/// <summary>Verification, seals and the export: a study's or, outside a study, those of the accounts.</summary>
internal static class IntegrityPages
{
    public static void Map(RouteGroupBuilder group)
    {
        group.MapForm("/integrity", ShowAsync, async call =>
            (await call.SendAsync(new IssueSeal(call.Caller, StudyOf(call)))).Select(seal =>
                call.Done(
                    LinkOf(call, "integrity"),
                    $"{Kit.Words.Count(seal.Count, "event")} are sealed. "
                        + "Download the seal, and keep it away from this server."
                )
            )
        );
        group.MapPage("/integrity/verification", async call =>
            (await VerifyAsync(call, call.Service<StoreCheck>())).Select(VerificationPage.Of)
        );
        group.MapPage("/integrity/seal", async call =>
            (await call.Service<Seals>().FindAsync(HistoryOf(call), call.Query("sequence"), call.Aborted)).Select(
                Download
            )
        );
    }

    public static string StudyOf(PageCall call) => call.OpenScope?.StudyId ?? Streams.Server;

    /// <summary>An address within the page's study, or from the root if it has none.</summary>
    public static string LinkOf(PageCall call, string path) => call.OpenScope is null ? $"/{path}" : call.Link(path);

    public static PageResult Download(Seal seal) =>
        PageResult.Of(
            Results.File(
                JsonSerializer.SerializeToUtf8Bytes(seal, TrialJson.Options),
                "application/json",
                AuditFiles.Of(seal)
            )
        );

    private static SealedHistory HistoryOf(PageCall call) =>
        call.OpenScope is { } scope ? SealedHistory.Of(scope) : SealedHistory.OfServer(call.Caller);

    private static Task<Outcome<Verification>> VerifyAsync(PageCall call, StoreCheck check) =>
        call.OpenScope is { } scope
            ? check.VerifyAsync(scope, call.Aborted)
            : check.VerifyServerAsync(call.Caller, call.Aborted);

    private static async Task<Outcome<PageResult>> ShowAsync(PageCall call) =>
        (await call.Service<Seals>().NewestFirstAsync(HistoryOf(call), call.Aborted)).Select(IntegrityPage.Of);
}
