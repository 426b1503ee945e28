using QorTrial.Application.Access;
using QorTrial.Application.Links;
using QorTrial.Application.Views;
using QorTrial.Application.Wording;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Web.Http;
using QorTrial.Web.Pages.Casebooks;

namespace QorTrial.Web.Pages.Links;

/// <param name="Languages">Those in which the study has any wording.</param>
public sealed record LinkList(Casebook Casebook, Page<LinkItem> Links, IReadOnlyList<string> Languages);

public sealed record BedsideSheet(Casebook Casebook, LinkReceipt Link);

/// <summary>The staff's pages for a participant's links.</summary>
internal static class LinkPages
{
    public static void Map(RouteGroupBuilder study)
    {
        var links = study.MapGroup(CasebookRouting.Prefix + "/links");
        links.MapForm("", ListAsync, IssueAsync, Right.Enter);
        links.MapForm("/{link}/revocation", ConfirmAsync, RevokeAsync, Right.Enter);
    }

    private static async Task<Outcome<PageResult>> ListAsync(PageCall call) =>
        await (await call.CasebookAsync(Right.Enter)).Then<PageResult>(async casebook =>
        {
            var languages = (await call.Service<WordingQueries>().ListAsync(call.Scope))
                .Value!.Items.Select(wording => wording.Language)
                .Distinct()
                .ToList();
            var links = await call.Paging()
                .Then(paging =>
                    call.Service<LinkQuery>().ListAsync(call.Scope, call.Route("id"), paging, call.Aborted)
                );
            return links.Select(page => LinksPage.Of(new(casebook, page, languages)));
        });

    /// <summary>Answers with the sheet itself, since no later page can know the token.</summary>
    private static async Task<Outcome<PageResult>> IssueAsync(PageCall call) =>
        await (await call.CasebookAsync(Right.Enter)).Then<PageResult>(async casebook =>
            (
                await call.SendAsync(
                    new IssueLink(
                        call.Caller,
                        call.Scope.StudyId,
                        call.Route("id"),
                        new(call.Form.Required("visit"), call.Form.Text("language")),
                        call.Http.Origin()
                    )
                )
            ).Select(link => BedsidePage.Of(new(casebook, link)))
        );

    private static async Task<Outcome<PageResult>> ConfirmAsync(PageCall call) =>
        await (await call.CasebookAsync(Right.Enter)).Then<PageResult>(async _ =>
            (
                await call.Service<LinkQuery>().GetAsync(call.Scope, call.Route("id"), call.Route("link"), call.Aborted)
            ).Select(LinkRevocationPage.Of)
        );

    private static async Task<Outcome<PageResult>> RevokeAsync(PageCall call) =>
        (
            await call.SendAsync(
                new RevokeLink(
                    call.Caller,
                    call.Scope.StudyId,
                    call.Route("id"),
                    call.Route("link"),
                    call.Form.Text("reason")
                )
            )
        ).Select(_ => call.Done(call.ParticipantLink(call.Route("id"), "links"), "The link was revoked."));
}
