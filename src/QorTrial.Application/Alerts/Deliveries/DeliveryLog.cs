using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain;

namespace QorTrial.Application.Alerts.Deliveries;

/// <param name="Rule">Null for a mail to a participant.</param>
/// <param name="DueAt">When it is next tried or gathered; null once it no longer waits.</param>
/// <param name="ToldIn">The summary or digest that told it.</param>
public sealed record DeliveryItem(
    string Id,
    string? Rule,
    string Type,
    string? Site,
    string? Participant,
    string Text,
    DeliveryState State,
    Instant CreatedAt,
    Instant? DueAt,
    IReadOnlyList<Attempt> Attempts,
    string? ToldIn
)
{
    internal static DeliveryItem Of(Delivery delivery) =>
        new(
            delivery.Id,
            delivery.Rule,
            delivery.Type,
            delivery.Topic?.Site,
            delivery.Participant,
            delivery.Text,
            delivery.State,
            delivery.CreatedAt,
            delivery.State is DeliveryState.Pending or DeliveryState.Held ? delivery.DueAt : null,
            delivery.Attempts,
            delivery.ToldIn
        );
}

public sealed class DeliveryLog(IDocumentStore store)
{
    /// <summary>Newest first.</summary>
    public async Task<Outcome<Page<DeliveryItem>>> ListAsync(
        StudyScope scope,
        string? rule,
        DeliveryState? state,
        Paging paging,
        CancellationToken cancellation
    )
    {
        if (
            (
                scope.RefuseUnless(Right.Manage)
                ?? (
                    rule?.Any(char.IsControl) == true
                        ? Refusal.Invalid("rule", "This is not the id of an alert rule.")
                        : null
                )
            ) is
            { } refusal
        )
        {
            return refusal;
        }

        (string Sql, string? Value)[] conditions =
        [
            ("data ->> 'study' = ?", scope.StudyId),
            ("data ->> 'lane' = ?", rule is null ? null : Delivery.LaneOf(scope.StudyId, rule)),
            ("data ->> 'state' = ?", state?.Name()),
            ("data ->> 'order' < ?", paging.After),
        ];
        var given = Array.FindAll(conditions, condition => condition.Value is not null);
        await using var session = store.QuerySession();
        var found = await session.QueryAsync<Delivery>(
            $"where {string.Join(" and ", given.Select(condition => condition.Sql))} order by data "
                + "->> 'order' desc limit ?",
            cancellation,
            [.. given.Select(condition => condition.Value!), paging.Limit + 1]
        );
        return paging.Cut(found, delivery => delivery.Order, DeliveryItem.Of);
    }

    public async Task<Outcome<DeliveryItem>> GetAsync(StudyScope scope, string id)
    {
        await using var session = store.QuerySession();
        return scope.RefuseUnless(Right.Manage) ?? (await FindAsync(session, scope, id)).Select(DeliveryItem.Of);
    }

    internal static async Task<Outcome<Delivery>> FindAsync(IQuerySession session, StudyScope scope, string id) =>
        await session.LoadAsync<Delivery>(id) is { } delivery && delivery.Study == scope.StudyId
            ? delivery
            : Refusal.NotFound("delivery", $"There is no delivery {Quote.Of(id)}.");
}
