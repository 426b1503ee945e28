using Marten;
using Marten.Patching;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Alerts.Webhooks;
using QorTrial.Application.Audit;
using QorTrial.Application.Mail;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Trial.Access;
using Wolverine;

namespace QorTrial.Application.Alerts.Rules;

/// <summary>
/// Gets a webhook going again after its receiver has answered 410. What got that answer, and what has waited since, is
/// sent now. A rule that is not disabled stays as it is.
/// </summary>
internal sealed record EnableAlertRule(Caller Caller, string Study, string Rule) : Request<AlertRuleItem>(Caller);

internal sealed class EnableAlertRuleHandler(Gate gate, Ledger ledger, MailSender mail)
    : IRequestHandler<EnableAlertRule, AlertRuleItem>
{
    public async Task<Outcome<AlertRuleItem>> HandleAsync(
        EnableAlertRule request,
        IDocumentSession session,
        IMessageBus bus,
        CancellationToken cancellation
    )
    {
        var found = await (await gate.OpenAsync(request.Caller, request.Study, Right.Manage)).Then(scope =>
            AlertRuleQuery.FindAsync(session, scope, request.Rule)
        );
        if (found.IsRefused)
        {
            return found.Refusal;
        }

        var (rule, now) = (found.Value, ledger.Now);
        if (rule.DisabledAt is { } disabled)
        {
            var failed = await session.QueryAsync<Delivery>(
                "where data ->> 'lane' = ? and data ->> 'state' = ? and data ->> 'type' <> ?",
                cancellation,
                Delivery.LaneOf(rule.Study, rule.Id),
                DeliveryState.Failed.Name(),
                Delivery.Test
            );
            session.Store(
                failed
                    .Where(delivery =>
                        delivery.Attempts is [.., { Failure: WebhookSender.Gone } last] && last.At >= disabled
                    )
                    .Select(delivery => delivery with { State = DeliveryState.Pending, DueAt = now })
            );

            // Storing the whole rule would bring back one that has been removed meanwhile.
            session.Patch<AlertRule>(rule.Id).Delete(stored => stored.DisabledAt);
            await bus.PublishAsync(new DeliveriesDue(rule.Study, rule.Id, now.ToDateTimeOffset()));
        }

        var enabled = AlertRuleItem.Of(rule with { DisabledAt = null }, mail);
        request.Idempotency?.Remember(session, enabled);
        await session.SaveChangesAsync(CancellationToken.None);
        return enabled;
    }
}
