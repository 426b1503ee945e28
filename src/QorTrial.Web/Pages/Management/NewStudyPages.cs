using QorTrial.Application.Access;
using QorTrial.Application.Studies;
using QorTrial.Domain;

namespace QorTrial.Web.Pages.Management;

internal static class NewStudyPages
{
    public static void Map(RouteGroupBuilder pages) =>
        pages.MapForm("/new-study", ShowAsync, CreateAsync).TakesLargeForms();

    private static async Task<Outcome<PageResult>> ShowAsync(PageCall call) =>
        call.Caller.RefuseUnlessAdmin()
        ?? (Outcome<PageResult>)(
            call.Form.Text(Upload.Previewed) is not null && (await ReadAsync(call)).Value is { } file
                ? StudyPreviewPage.Of(file)
                : PageResult.Of<NewStudyPage>()
        );

    private static async Task<Outcome<ProtocolFile>> ReadAsync(PageCall call)
    {
        var saved = call.Caller.RefuseUnlessAdmin() ?? await Upload.ProtocolAsync(call);
        return saved.IsRefused ? saved.Refusal : ProtocolFile.Read(saved.Value);
    }

    private static async Task<Outcome<PageResult>> CreateAsync(PageCall call)
    {
        if (call.Form.Text(Upload.Previewed) is null)
        {
            return (await ReadAsync(call)).Select(StudyPreviewPage.Of);
        }

        var created = await (await Upload.ProtocolAsync(call)).Then(file =>
            call.SendAsync(new CreateStudy(call.Caller, file))
        );
        if (created.IsRefused)
        {
            return created.Refusal;
        }

        var study = created.Value.Id;
        var manages =
            call.Form.Flag("manage")
            && call.Caller.Account is { } account
            && !(
                await call.SendAsync(
                    new ChangeGrants(call.Caller, account, new([new(Role.Manager, study)], Reason: "Created the study"))
                )
            ).IsRefused;
        return manages
            ? call.Done(
                $"/studies/{Uri.EscapeDataString(study)}/protocol",
                "The study was created, and you are its manager. Next, load its wording and invite its people."
            )
            : call.Done("/studies", "The study was created. It has no manager yet: invite one under Accounts.");
    }
}
