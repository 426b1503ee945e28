using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Rules;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using Wolverine;

namespace QorTrial.Application.Alerts.Deliveries;

/// <summary>Sends a delivery now, under its old id, and with all its retries before it again.</summary>
public sealed record ResendDelivery(Caller Caller, string Study, string Delivery) : Request<DeliveryItem>(Caller);

public static class ResendDeliveryHandler
{
    public static async Task<Outcome<DeliveryItem>> Handle(
        ResendDelivery request,
        IDocumentSession session,
        IMessageBus bus,
        Gate gate,
        Ledger ledger
    )
    {
        var found = await (await gate.OpenAsync(request.Caller, request.Study, Right.Manage)).Then(scope =>
            DeliveryLog.FindAsync(session, scope, request.Delivery)
        );
        if (found.IsRefused)
        {
            return found.Refusal;
        }

        if (found.Value.Attempts.Count == 0)
        {
            return Refusal.Conflict(
                "not-tried",
                "delivery",
                $"Only a delivery that has been tried can be sent again. This one is {found.Value.State.Name()}."
            );
        }

        if (found.Value.Rule is { } rule && await session.LoadAsync<AlertRule>(rule) is null)
        {
            return Refusal.Conflict("rule-removed", "delivery", "Its rule has been removed, and with it the target.");
        }

        var again = found.Value with { State = DeliveryState.Pending, DueAt = ledger.Now, Failures = 0 };
        session.Store(again);
        await DeliveriesDue.WakeAsync(bus, [again], ledger.Now);
        request.Idempotency?.Remember(session, DeliveryItem.Of(again));
        await session.SaveChangesAsync();
        return DeliveryItem.Of(again);
    }
}
