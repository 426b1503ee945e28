using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Participants;

namespace QorTrial.Application.Links;

/// <summary>A link as staff see it, which is without its token.</summary>
public sealed record LinkItem(
    string Id,
    string Visit,
    IReadOnlyList<string> Instruments,
    string Language,
    Instant IssuedAt,
    Instant ExpiresAt,
    LinkState State
)
{
    internal static LinkItem Of(ParticipantLink link, Casebook casebook) =>
        new(
            link.Name,
            link.Visit,
            link.Instruments,
            link.Language,
            link.IssuedAt,
            link.ExpiresAt,
            link.StateIn(casebook)
        );
}

public sealed class LinkQuery(IDocumentStore store, Gate gate, ParticipantQueries participants)
{
    /// <summary>Newest first.</summary>
    public async Task<Outcome<Page<LinkItem>>> ListAsync(
        StudyScope scope,
        string participant,
        Paging paging,
        CancellationToken cancellation
    ) =>
        await (await ItemsAsync(scope, participant, cancellation)).Then(items =>
        {
            var after = paging.After is null ? -1 : items.FindIndex(item => item.Id == paging.After);
            return Task.FromResult<Outcome<Page<LinkItem>>>(
                paging.After is not null && after < 0
                    ? Paging.BadCursor
                    : paging.Cut(items[(after + 1)..], item => item.Id, item => item)
            );
        });

    public async Task<Outcome<LinkItem>> GetAsync(
        StudyScope scope,
        string participant,
        string link,
        CancellationToken cancellation
    )
    {
        var items = await ItemsAsync(scope, participant, cancellation);
        return items.Refusal ?? items.Value!.Find(item => item.Id == link) ?? (Outcome<LinkItem>)NotFound(link);
    }

    internal static Refusal NotFound(string link) =>
        Refusal.NotFound("link", $"This participant has no link {Quote.Of(link)}.");

    internal static Task<IReadOnlyList<ParticipantLink>> AllAsync(
        IQuerySession session,
        Casebook casebook,
        CancellationToken cancellation
    )
    {
        var key = casebook.Participant.Key;
        return session.Query<ParticipantLink>().Where(link => link.ParticipantKey == key).ToListAsync(cancellation);
    }

    /// <summary>
    /// Whoever holds a link can enter the participant's data, so issuing and revoking need that right.
    /// </summary>
    internal async Task<Outcome<Casebook>> OpenAsync(
        Caller caller,
        string study,
        string participant,
        CancellationToken cancellation
    ) =>
        await (await gate.OpenAsync(caller, study, Right.Enter)).Then<Casebook>(async scope =>
        {
            var found = await participants.CasebookAsync(scope, participant, cancellation);
            return found.Refusal ?? scope.RefuseUnless(Right.Enter, found.Value!.Participant.Site) ?? found;
        });

    private async Task<Outcome<List<LinkItem>>> ItemsAsync(
        StudyScope scope,
        string participant,
        CancellationToken cancellation
    ) =>
        await (await participants.CasebookAsync(scope, participant, cancellation)).Then<List<LinkItem>>(
            async casebook =>
            {
                await using var session = store.QuerySession();
                return (await AllAsync(session, casebook, cancellation))
                    .OrderByDescending(link => link.IssuedAt)
                    .ThenBy(link => link.Name, StringComparer.Ordinal)
                    .Select(link => LinkItem.Of(link, casebook))
                    .ToList();
            }
        );
}
