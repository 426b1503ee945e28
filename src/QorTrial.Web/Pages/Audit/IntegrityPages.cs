using System.Text.Json;
using QorTrial.Application.Audit.Checks;
using QorTrial.Application.Audit.Sealing;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Web.Pages.Audit;

/// <summary>Verification, seals and the export.</summary>
internal static class IntegrityPages
{
    public static void Map(RouteGroupBuilder study)
    {
        study.MapForm("/integrity", ShowAsync, async call =>
            (await call.SendAsync(new IssueSeal(call.Caller, call.Scope.StudyId))).Select(seal =>
                call.Done(
                    call.Link("integrity"),
                    $"{Kit.Words.Count(seal.Count, "event")} are sealed. "
                        + "Download the seal, and keep it away from this server."
                )
            )
        );
        study.MapPage("/integrity/verification", async call =>
            (await call.Service<StoreCheck>().VerifyAsync(call.Scope, call.Aborted)).Select(VerificationPage.Of)
        );
        study.MapPage("/integrity/seal", async call =>
            (await call.Service<Seals>().FindAsync(call.Scope, call.Query("sequence"), call.Aborted)).Select(Download)
        );
    }

    public static string ExportName(string study) => $"{study}-audit.ndjson";

    public static string FileNameOf(Seal seal) => $"{seal.Study}-seal-{seal.Sequence}.json";

    public static PageResult Download(Seal seal) =>
        PageResult.Of(
            Results.File(
                JsonSerializer.SerializeToUtf8Bytes(seal, TrialJson.Options),
                "application/json",
                FileNameOf(seal)
            )
        );

    private static async Task<Outcome<PageResult>> ShowAsync(PageCall call) =>
        (await call.Service<Seals>().NewestFirstAsync(call.Scope, call.Aborted)).Select(IntegrityPage.Of);
}
