using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using Wolverine;

namespace QorTrial.Application.Alerts.Rules;

/// <summary>Queues a message that goes the way of a real alert. The log shows how it fared.</summary>
public sealed record SendTestAlert(Caller Caller, string Study, string Rule) : Request<DeliveryItem>(Caller);

public static class SendTestAlertHandler
{
    public static async Task<Outcome<DeliveryItem>> Handle(
        SendTestAlert request,
        IDocumentSession session,
        IMessageBus bus,
        Gate gate,
        AlertOutbox outbox,
        Ledger ledger
    )
    {
        var found = await (await gate.OpenAsync(request.Caller, request.Study, Right.Manage)).Then(scope =>
            AlertRuleQuery.FindAsync(session, scope, request.Rule)
        );
        if (found.IsRefused)
        {
            return found.Refusal;
        }

        var rule = found.Value;
        var delivery = Delivery.Of(
            rule.Study,
            rule.Id,
            Guid.NewGuid().ToString(),
            Delivery.Test,
            new { rule.Study, Rule = rule.Id },
            $"This is a test of the alert rule {rule.Id}.",
            ledger.Now
        );
        await outbox.QueueAsync(session, bus, [delivery]);
        request.Idempotency?.Remember(session, DeliveryItem.Of(delivery));
        await session.SaveChangesAsync();
        return DeliveryItem.Of(delivery);
    }
}
