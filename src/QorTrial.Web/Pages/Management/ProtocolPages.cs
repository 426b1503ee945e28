using System.Globalization;
using System.Text;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Studies;
using QorTrial.Domain;

namespace QorTrial.Web.Pages.Management;

/// <param name="Shown">The version whose rules the page shows.</param>
public sealed record ProtocolHistory(IReadOnlyList<ProtocolVersion> Versions, int Shown);

public sealed record AmendmentDraft(ProtocolFile File, AmendmentPreview Preview);

public sealed record AdoptionDraft(string Site, LocalDate From, AmendmentPreview Preview);

/// <summary>Versions, amendments and their adoption. Neither can be taken back, so each is previewed first.</summary>
internal static class ProtocolPages
{
    public static void Map(RouteGroupBuilder study)
    {
        study.MapPage("/protocol", async call => (await HistoryAsync(call)).Select(ProtocolPage.Of), Right.Manage);
        study.MapPage("/protocol/file", DownloadAsync, Right.Manage);
        study.MapForm("/protocol/amendment", ShowAmendmentAsync, AmendAsync, Right.Manage).TakesLargeForms();
        study.MapPage("/sites", async call => (await HistoryAsync(call)).Select(SitesPage.Of), Right.Manage);
        study.MapForm(
            "/sites/adoption",
            _ => Task.FromResult<Outcome<PageResult>>(PageResult.Of<AdoptionPage>()),
            AdoptAsync,
            Right.Manage
        );
    }

    private static async Task<Outcome<ProtocolHistory>> HistoryAsync(PageCall call)
    {
        var versions = (await call.Service<StudyQueries>().VersionsAsync(call.Scope, call.Aborted)).Items;
        return call.Query("version", out int? version)
            ?? (
                version is < 1 || version > versions.Count
                    ? Refusal.NotFound("version", $"There is no protocol version {version}.")
                    : (Outcome<ProtocolHistory>)new ProtocolHistory(versions, version ?? versions.Count)
            );
    }

    private static async Task<Outcome<PageResult>> DownloadAsync(PageCall call) =>
        call.Query("version", out int? version)
        ?? (await call.Service<StudyQueries>().ProtocolAsync(call.Scope, version, call.Aborted)).Select(source =>
            PageResult.Of(
                Results.File(
                    Encoding.UTF8.GetBytes(source),
                    "application/yaml",
                    $"{call.Scope.StudyId}-v{version ?? call.Scope.Study.Versions.Count}.yaml"
                )
            )
        );

    private static async Task<Outcome<PageResult>> ShowAmendmentAsync(PageCall call) =>
        call.Form.Text(Upload.Previewed) is not null && await PreviewAsync(call) is { IsRefused: false } again
            ? again
            : (await call.Service<StudyQueries>().ProtocolAsync(call.Scope, null, call.Aborted)).Select(
                AmendmentPage.Of
            );

    private static async Task<Outcome<PageResult>> PreviewAsync(PageCall call) =>
        await (await Upload.ProtocolAsync(call)).Then(async saved =>
        {
            var file = ProtocolFile.ReadAmendment(call.Scope.Study, saved);
            return await file.Then(async read =>
                (await call.SendAsync(new PreviewAmendment(call.Caller, call.Scope.StudyId, saved, null))).Select(
                    preview => AmendmentPreviewPage.Of(new(read, preview))
                )
            );
        });

    private static async Task<Outcome<PageResult>> AmendAsync(PageCall call) =>
        call.Form.Text(Upload.Previewed) is null
            ? await PreviewAsync(call)
            : (
                await (await Upload.ProtocolAsync(call)).Then(file =>
                    call.SendAsync(
                        new PublishAmendment(call.Caller, call.Scope.StudyId, file, call.Form.Text("reason") ?? "")
                    )
                )
            ).Select(study =>
                call.Done(
                    call.Link("sites"),
                    $"Version {study.ProtocolVersion} is published. "
                        + "Record each site's adoption as its approval comes in."
                )
            );

    private static async Task<Outcome<PageResult>> AdoptAsync(PageCall call)
    {
        var (form, study) = (call.Form, call.Scope.StudyId);
        var (site, from) = (form.Required("site"), form.Date("from"));
        var version = int.TryParse(form.Text("version"), CultureInfo.InvariantCulture, out var number)
            ? number
            : form.Fail("version", "Choose a version.", 0);
        return form.Text("step") == "save"
            ? (
                await call.SendAsync(new AdoptAmendment(call.Caller, study, site, version, from, form.Text("note")))
            ).Select(_ => call.Done(call.Link("sites"), $"{call.SiteName(site)} now works by version {version}."))
            : (await call.SendAsync(new PreviewAmendment(call.Caller, study, null, version, site, from))).Select(
                preview => AdoptionPreviewPage.Of(new(site, from, preview))
            );
    }
}
