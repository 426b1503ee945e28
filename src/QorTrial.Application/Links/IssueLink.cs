using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Application.Links;

/// <param name="Origin">The server's address as the caller reached it.</param>
public sealed record IssueLink(Caller Caller, string Study, string Participant, NewLink Link, string Origin)
    : Request<LinkReceipt>(Caller);

public static class IssueLinkHandler
{
    public static async Task<Outcome<LinkReceipt>> Handle(
        IssueLink request,
        IDocumentSession session,
        LinkQuery links,
        LinkIssuer issuer,
        CancellationToken cancellation
    )
    {
        var issued = await (
            await links.OpenAsync(request.Caller, request.Study, request.Participant, cancellation)
        ).Then(casebook => issuer.StageAsync(session, casebook, request.Link, request.Caller.Actor, request.Origin));
        if (!issued.IsRefused)
        {
            request.Idempotency?.Remember(session, issued.Value);
            await session.SaveChangesAsync(CancellationToken.None);
        }

        return issued;
    }
}
