using QorTrial.Application.Access;
using QorTrial.Application.Alerts;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Alerts.Rules;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Accounts;

namespace QorTrial.Web.Pages.Management;

/// <param name="Targets">Of the rules that still exist, by id.</param>
public sealed record Deliveries(Page<DeliveryItem> Log, IReadOnlyDictionary<string, string> Targets)
{
    /// <summary>The ids of the rules that are disabled.</summary>
    internal IReadOnlyList<string> Disabled { get; init; } = [];
}

internal static class AlertPages
{
    public static void Map(RouteGroupBuilder study)
    {
        var alerts = study.MapGroup("/alerts");
        alerts.MapPage(
            "",
            async call => (await call.Paging().Then(paging => RulesAsync(call, paging))).Select(AlertRulesPage.Of),
            Right.Manage
        );
        alerts.MapForm(
            "/new",
            _ => Task.FromResult<Outcome<PageResult>>(PageResult.Of<NewAlertRulePage>()),
            CreateAsync,
            Right.Manage
        );
        alerts.MapAction(
            "/rules/{rule}/test",
            async call =>
                (await call.SendAsync(new SendTestAlert(call.Caller, call.Scope.StudyId, call.Route("rule")))).Select(
                    sent =>
                        call.Done(
                            call.Link("alerts/deliveries", ("rule", sent.Rule)),
                            "A test is on its way. Reload this page to see how it fared."
                        )
                ),
            Right.Manage
        );
        alerts.MapAction(
            "/rules/{rule}/enable",
            async call =>
                (await call.SendAsync(new EnableAlertRule(call.Caller, call.Scope.StudyId, call.Route("rule")))).Select(
                    enabled =>
                        call.Done(
                            call.Link("alerts/deliveries", ("rule", enabled.Id)),
                            "The rule is enabled, and what has waited is being sent."
                        )
                ),
            Right.Manage
        );
        alerts.MapForm(
            "/rules/{rule}/removal",
            async call =>
                (await AllRulesAsync(call)).FirstOrDefault(rule => rule.Id == call.Route("rule")) is { } found
                    ? AlertRuleRemovalPage.Of(found)
                    : Refusal.NotFound("rule", "There is no such alert rule."),
            async call =>
                (await call.SendAsync(new RemoveAlertRule(call.Caller, call.Scope.StudyId, call.Route("rule")))).Select(
                    _ => call.Done(call.Link("alerts"), "The rule was removed.")
                ),
            Right.Manage
        );
        alerts.MapPage("/deliveries", LogAsync, Right.Manage);
        alerts.MapAction(
            "/deliveries/{delivery}/resend",
            async call =>
                (
                    await call.SendAsync(new ResendDelivery(call.Caller, call.Scope.StudyId, call.Route("delivery")))
                ).Select(sent =>
                    call.Done(call.Link("alerts/deliveries", ("rule", sent.Rule)), "It is being sent again.")
                ),
            Right.Manage
        );
    }

    private static Task<Outcome<Page<AlertRuleItem>>> RulesAsync(PageCall call, Paging paging) =>
        call.Service<AlertRuleQuery>().ListAsync(call.Scope, paging, call.Aborted);

    private static async Task<IReadOnlyList<AlertRuleItem>> AllRulesAsync(PageCall call) =>
        (await RulesAsync(call, new(null, int.MaxValue))).Value?.Items ?? [];

    private static async Task<Outcome<PageResult>> CreateAsync(PageCall call)
    {
        var form = call.Form;
        List<AlertKind> kinds = [.. Enum.GetValues<AlertKind>().Where(kind => form.All("kinds").Contains(kind.Name()))];
        var rule = new NewAlertRule(
            form.Required("channel") == "webhook" ? Channel.Webhook : Channel.Email,
            form.Required("target"),
                // The usual kinds are stored as the default, which also takes those that an amendment makes possible.
                kinds.Count == 0
                    ? form.Fail("kinds", "Choose at least one.", kinds)
                : AlertKinds.AreUsual(kinds, call.Scope.Study) ? null
                : kinds,
            form.Text("minSeverity") == "major" ? Severity.Major : Severity.Minor,
            form.Text("site"),
            form.Text("digestAt")
        );
        return (await call.SendAsync(new CreateAlertRule(call.Caller, call.Scope.StudyId, rule))).Select(created =>
            created.Secret is { } secret
                ? SecretPage.Of(
                    new(
                        "The rule was added",
                        "Signing secret",
                        secret,
                        "Give it to the receiver, which checks each message's signature with it, "
                            + "as Standard Webhooks describes.",
                        call.Link("alerts")
                    )
                )
                : call.Done(call.Link("alerts"), "The rule was added.")
        );
    }

    private static async Task<Outcome<PageResult>> LogAsync(PageCall call)
    {
        var log = call.Query("state", out DeliveryState? state)
            ?? await call.Paging()
                .Then(paging =>
                    call.Service<DeliveryLog>().ListAsync(call.Scope, call.Query("rule"), state, paging, call.Aborted)
                );
        var rules = await AllRulesAsync(call);
        return log.IsRefused
            ? log.Refusal
            : DeliveriesPage.Of(
                new(log.Value, rules.ToDictionary(rule => rule.Id, rule => rule.Target))
                {
                    Disabled = [.. rules.Where(rule => rule.DisabledAt is not null).Select(rule => rule.Id)],
                }
            );
    }
}
