using Marten;
using Marten.Patching;
using NodaTime;
using QorTrial.Application.Alerts.Rules;
using QorTrial.Application.Audit;
using QorTrial.Application.Sending;
using QorTrial.Application.Storage;
using Wolverine;
using Wolverine.Attributes;

namespace QorTrial.Application.Alerts.Deliveries;

public static class DeliveriesDueHandler
{
    private const int MostSent = 100;
    private const int MostGathered = 20_000;

    /// <summary>
    /// A round may wait for the one before it, and each may wait over half an hour for a slow mail server. Wolverine
    /// would cancel it after a minute.
    /// </summary>
    private const int LongestSeconds = 2 * 3600;

    /// <summary>A test, or a delivery that a manager has sent again and that has not been tried since.</summary>
    private const string ByHand =
        $"(data ->> 'type' = '{Delivery.Test}' or (data ->> 'failures' = '0' and data -> 'attempts' <> '[]'))";

    private static readonly TimeSpan OtherNodesTurn = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan OtherMailsTurn = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Sends or gathers some of a lane's deliveries. If there were any, it queues itself again for the rest.
    /// </summary>
    [MessageTimeout(LongestSeconds)]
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
        async Task PutOffAsync(TimeSpan wait)
        {
            await bus.ScheduleAsync(next, wait);
            await session.SaveChangesAsync(CancellationToken.None);
        }

        if (!await turn.TryExcludeOtherNodesAsync())
        {
            await PutOffAsync(OtherNodesTurn);
            return;
        }

        // Read the rule from the database, because this node's cache may not have heard of a new rule yet.
        var rule = wake.Rule is null ? null : await session.LoadAsync<AlertRule>(wake.Rule, cancellation);
        if ((wake.Rule is null || rule?.Channel == Channel.Email) && !turn.TryJoinMailRounds())
        {
            await PutOffAsync(OtherMailsTurn);
            return;
        }

        // The clock of the node that set the wake may be ahead of this one's.
        var horizon = Instant.Max(ledger.Now, Instant.FromDateTimeOffset(turn.Due));
        Task<IReadOnlyList<Delivery>> Find(DeliveryState state, Instant until, int most, string which = "true") =>
            session.QueryAsync<Delivery>(
                "where data ->> 'lane' = ? and data ->> 'state' = ? and (data ->> 'dueAt')::timestamptz <= ? "
                    + $"and {which} order by data ->> 'order' limit ?",
                cancellation,
                lane,
                state.Name(),
                until.ToDateTimeOffset(),
                most
            );

        var anyTime = horizon + Duration.FromDays(30);
        Round round;
        if (wake.Rule is not null && rule is null)
        {
            session.Delete<LaneBurst>(lane);
            round = new([
                .. (await Find(DeliveryState.Held, anyTime, MostGathered))
                    .Concat(await Find(DeliveryState.Pending, anyTime, MostGathered))
                    .Select(delivery => delivery with { State = DeliveryState.Cancelled }),
            ]);
        }
        else if (rule is not null && await Find(DeliveryState.Held, horizon, 1) is [_])
        {
            round = new(
                rule.DigestAt is null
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
                    )
            );
        }
        else if (
            rule?.PausedUntil is { } pause
            && pause > horizon
            && await Find(DeliveryState.Pending, horizon, MostGathered, $"not {ByHand}") is [_, ..] waiting
        )
        {
            round = new([.. waiting.Select(delivery => delivery with { DueAt = pause })]);
        }
        else
        {
            // What a disabled or paused rule is sent by hand still goes, so that a manager can try its receiver.
            var which = rule?.DisabledAt is not null || rule?.PausedUntil > horizon ? ByHand : "true";
            round = await courier.SendAsync(
                rule,
                await Find(DeliveryState.Pending, horizon, MostSent, which),
                cancellation
            );
        }

        if (rule is not null)
        {
            StoreWishesOfReceiver(session, rule, round);
        }

        session.Store<Delivery>(round.Changed);
        await DeliveriesDue.WakeAsync(bus, round.Changed.Where(delivery => delivery.DueAt > ledger.Now), ledger.Now);
        if (round.Changed.Count > 0 || round.AnyStored || cancellation.IsCancellationRequested)
        {
            await bus.PublishAsync(next);
        }

        await session.SaveChangesAsync(CancellationToken.None);
    }

    /// <summary>It patches the rule, since storing it whole would bring back one that was removed meanwhile.</summary>
    private static void StoreWishesOfReceiver(IDocumentSession session, AlertRule rule, Round round)
    {
        if (round.GoneAt is not null)
        {
            session.Patch<AlertRule>(rule.Id).Set(stored => stored.DisabledAt, rule.DisabledAt ?? round.GoneAt);
        }

        if (round.PauseUntil is not null)
        {
            session.Patch<AlertRule>(rule.Id).Set(stored => stored.PausedUntil, round.PauseUntil);
        }
    }
}
