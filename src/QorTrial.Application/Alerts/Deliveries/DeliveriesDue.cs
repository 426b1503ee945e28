using NodaTime;
using QorTrial.Store.Messaging;
using Wolverine;
using Wolverine.Attributes;

namespace QorTrial.Application.Alerts.Deliveries;

/// <summary>
/// Wakes one lane: a rule's deliveries, or a study's mail to participants. Every transaction that leaves a delivery
/// waiting commits one of these for its time, so none is ever forgotten. One that finds nothing to do is harmless.
/// </summary>
[MessageIdentity("deliveries-due")]
public sealed record DeliveriesDue(string Study, string? Rule, DateTimeOffset Due)
{
    internal static async Task WakeAsync(IMessageBus bus, IEnumerable<Delivery> deliveries, Instant now)
    {
        var waiting = deliveries.Where(delivery => delivery.State is DeliveryState.Pending or DeliveryState.Held);
        foreach (
            var (study, rule, due) in waiting
                .Select(delivery => (delivery.Study, delivery.Rule, Instant.Max(delivery.DueAt, now)))
                .Distinct()
        )
        {
            await bus.SendAtAsync(new DeliveriesDue(study, rule, due.ToDateTimeOffset()), due, now);
        }
    }
}
