using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Audit;
using QorTrial.Application.Mail;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Store.Events;
using Wolverine;

namespace QorTrial.Application.Alerts.Rules;

/// <summary>Erases a rule's target and secret, and cancels what it has not sent yet. Its log stays.</summary>
public sealed record RemoveAlertRule(Caller Caller, string Study, string Rule) : Request<AlertRuleItem>(Caller);

public static class RemoveAlertRuleHandler
{
    public static async Task<Outcome<AlertRuleItem>> Handle(
        RemoveAlertRule request,
        IDocumentSession session,
        IMessageBus bus,
        Gate gate,
        MailSender mail,
        Ledger ledger,
        ClusterCache cache
    )
    {
        var found = await (await gate.OpenAsync(request.Caller, request.Study, Right.Manage)).Then(scope =>
            AlertRuleQuery.FindAsync(session, scope, request.Rule)
        );
        if (found.IsRefused)
        {
            return found.Refusal;
        }

        var (rule, removed) = (found.Value, AlertRuleItem.Of(found.Value, mail));
        session.Delete<AlertRule>(rule.Id);
        ledger.Append(
            session,
            StreamHead.Of(rule.Stream(), await session.Events.FetchStreamAsync(rule.Stream())),
            request.Caller.Actor,
            [new AlertRuleRemoved(rule.Id)]
        );
        await bus.PublishAsync(new DeliveriesDue(rule.Study, rule.Id, ledger.Now.ToDateTimeOffset()));
        request.Idempotency?.Remember(session, removed);
        await cache.CommitAsync(session);
        return removed;
    }
}
