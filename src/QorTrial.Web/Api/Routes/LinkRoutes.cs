using QorTrial.Application.Links;
using QorTrial.Web.Http;

namespace QorTrial.Web.Api.Routes;

internal static class LinkRoutes
{
    public static void Map(RouteGroupBuilder links)
    {
        links
            .MapPost("", (ApiCall call, HttpContext http) =>
                call.SendJsonAsync(
                    (NewLink link) =>
                        new IssueLink(call.Caller, call.Route("study"), call.Route("id"), link, http.Origin()),
                    201
                )
            )
            .Takes<NewLink>()
            .Produces<LinkReceipt>(201)
            .WithSummary("Issue a link with which the participant answers a visit's forms; its address is shown once");

        links
            .MapGet("", (ApiCall call, LinkQuery query) =>
                call.ReadAsync(scope =>
                    call.Paging().Then(paging => query.ListAsync(scope, call.Route("id"), paging, call.Aborted))
                )
            )
            .Paged<LinkItem>()
            .WithSummary("List a participant's links, newest first");

        links
            .MapPost("/{link}/revocation", (ApiCall call) =>
                call.SendJsonAsync(
                    (LinkRevocation body) =>
                        new RevokeLink(
                            call.Caller,
                            call.Route("study"),
                            call.Route("id"),
                            call.Route("link"),
                            body.Reason
                        ),
                    200
                )
            )
            .Takes<LinkRevocation>()
            .Produces<LinkItem>()
            .WithSummary("Stop a link for good, and delete its unsent answers");
    }

    private sealed record LinkRevocation(string? Reason = null);
}
