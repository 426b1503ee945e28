using FluentValidation;
using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Store.Events;

namespace QorTrial.Application.Links;

public sealed record RevokeLink(Caller Caller, string Study, string Participant, string Link, string? Reason)
    : Request<LinkItem>(Caller);

public static class RevokeLinkHandler
{
    private static readonly InlineValidator<RevokeLink> Shape = new()
    {
        rules => rules.RuleFor(request => request.Reason).OptionalText(),
    };

    public static async Task<Outcome<LinkItem>> Handle(
        RevokeLink request,
        IDocumentSession session,
        LinkQuery links,
        ParticipantWriter writer,
        Ledger ledger,
        CancellationToken cancellation
    )
    {
        var found = await links.OpenAsync(request.Caller, request.Study, request.Participant, cancellation);
        if ((found.Refusal ?? Shape.Refuse(request)) is { } refusal)
        {
            return refusal;
        }

        var casebook = found.Value!;
        using var turn = await writer.Path.Locks.LockAsync(casebook.Participant.Key, cancellation);
        if (
            (await LinkQuery.AllAsync(session, casebook, cancellation)).FirstOrDefault(known =>
                known.Name == request.Link
            )
            is not { } link
        )
        {
            return LinkQuery.NotFound(request.Link);
        }

        var (name, revoked) = (link.Name, link with { Revoked = true });
        if (!link.Revoked)
        {
            var head = StreamHead.Of(
                link.Stream,
                await session.Events.FetchStreamAsync(link.Stream, token: cancellation)
            );
            var fact = new LinkRevoked(
                name,
                link.ParticipantKey,
                casebook.Participant.Id,
                casebook.Participant.Site,
                FreeText.Optional(request.Reason)
            );
            ledger.Append(session, head, request.Caller.Actor, [fact]);
            session.Store(revoked);
            session.DeleteWhere<Draft>(draft => draft.Link == name);
        }

        var item = LinkItem.Of(revoked, casebook);
        request.Idempotency?.Remember(session, item);
        await session.SaveChangesAsync(CancellationToken.None);
        return item;
    }
}
