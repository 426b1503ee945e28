using Marten;
using NodaTime;
using QorTrial.Application.Alerts.Rules;
using QorTrial.Application.Audit;
using QorTrial.Application.Sending;
using QorTrial.Application.Storage;
using Wolverine;

namespace QorTrial.Application.Alerts.Deliveries;

public static class DeliveriesDueHandler
{
    private const int MostSent = 100;
    private const int MostGathered = 20_000;
    private static readonly TimeSpan OtherNodesTurn = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Sends or gathers some of a lane's deliveries. If there were any, it queues itself again for the rest.
    /// </summary>
    public static async Task Handle(
        DeliveriesDue wake,
        IDocumentSession session,
        IMessageBus bus,
        Lanes lanes,
        Courier courier,
        Ledger ledger,
        CancellationToken cancellation
    )
    {
        var lane = Delivery.LaneOf(wake.Study, wake.Rule);
        await using var turn = await lanes.EnterAsync(lane, wake.Due, cancellation);
        if (turn is null)
        {
            return;
        }

        var next = wake with { Due = turn.Due };
        if (!await turn.TryExcludeOtherNodesAsync())
        {
            await bus.ScheduleAsync(next, OtherNodesTurn);
            await session.SaveChangesAsync(CancellationToken.None);
            return;
        }

        // The clock of the node that set the wake may be ahead of this one's.
        var horizon = Instant.Max(ledger.Now, Instant.FromDateTimeOffset(turn.Due));
        Task<IReadOnlyList<Delivery>> Find(DeliveryState state, Instant until, int most) =>
            session.QueryAsync<Delivery>(
                "where data ->> 'lane' = ? and data ->> 'state' = ? and (data ->> 'dueAt')::timestamptz <= ? order by "
                    + "data ->> 'order' limit ?",
                cancellation,
                lane,
                state.Name(),
                until.ToDateTimeOffset(),
                most
            );

        // Read the rule from the database, because this node's cache may not have heard of a new rule yet.
        var rule = wake.Rule is null ? null : await session.LoadAsync<AlertRule>(wake.Rule, cancellation);
        var anyTime = horizon + Duration.FromDays(30);
        List<Delivery> changed;
        if (wake.Rule is not null && rule is null)
        {
            session.Delete<LaneBurst>(lane);
            changed =
            [
                .. (await Find(DeliveryState.Held, anyTime, MostGathered))
                    .Concat(await Find(DeliveryState.Pending, anyTime, MostGathered))
                    .Select(delivery => delivery with { State = DeliveryState.Cancelled }),
            ];
        }
        else if (rule is not null && await Find(DeliveryState.Held, horizon, 1) is [_])
        {
            changed = rule.DigestAt is null
                ? await Summaries.GatherAsync(
                    session,
                    rule,
                    await Find(DeliveryState.Held, anyTime, MostGathered),
                    ledger.Now
                )
                : await Digests.GatherAsync(
                    rule,
                    await Find(DeliveryState.Held, horizon, MostGathered),
                    courier,
                    ledger.Now
                );
        }
        else
        {
            changed = await courier.SendAsync(rule, await Find(DeliveryState.Pending, horizon, MostSent), cancellation);
        }

        session.Store<Delivery>(changed);
        await DeliveriesDue.WakeAsync(bus, changed.Where(delivery => delivery.DueAt > ledger.Now), ledger.Now);
        if (changed.Count > 0 || cancellation.IsCancellationRequested)
        {
            await bus.PublishAsync(next);
        }

        await session.SaveChangesAsync(CancellationToken.None);
    }
}
