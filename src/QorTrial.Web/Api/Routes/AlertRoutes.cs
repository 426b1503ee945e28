using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Contacts;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Alerts.Rules;

namespace QorTrial.Web.Api.Routes;

internal static class AlertRoutes
{
    public static void Map(RouteGroupBuilder study)
    {
        study
            .MapPost("/alert-rules", (ApiCall call) =>
                call.SendJsonAsync(
                    (NewAlertRule rule) => new CreateAlertRule(call.Caller, call.Route("study"), rule),
                    201
                )
            )
            .Takes<NewAlertRule>()
            .Produces<AlertRuleItem>(201)
            .WithSummary("Have alerts sent to a webhook or an email address; a webhook's secret is shown once");

        study
            .MapGet("/alert-rules", (ApiCall call, AlertRuleQuery rules) =>
                call.ReadAsync(
                    scope => call.Paging().Then(paging => rules.ListAsync(scope, paging, call.Aborted)),
                    Right.Manage
                )
            )
            .Paged<AlertRuleItem>()
            .WithSummary("List the alert rules");

        study
            .MapDelete("/alert-rules/{rule}", (ApiCall call) =>
                call.SendAsync<AlertRuleItem>(
                    _ => new RemoveAlertRule(call.Caller, call.Route("study"), call.Route("rule")),
                    200
                )
            )
            .Produces<AlertRuleItem>()
            .WithSummary("Remove a rule, and cancel what it has not sent");

        study
            .MapPost("/alert-rules/{rule}/test", (ApiCall call) =>
                call.SendAsync<DeliveryItem>(
                    _ => new SendTestAlert(call.Caller, call.Route("study"), call.Route("rule")),
                    202
                )
            )
            .Produces<DeliveryItem>(202)
            .WithSummary("Send a test message");

        study
            .MapPost("/alert-rules/{rule}/enable", (ApiCall call) =>
                call.SendAsync<AlertRuleItem>(
                    _ => new EnableAlertRule(call.Caller, call.Route("study"), call.Route("rule")),
                    200
                )
            )
            .Produces<AlertRuleItem>()
            .WithSummary("Enable a rule that its webhook disabled by answering 410, and send what has waited");

        study
            .MapGet("/alert-deliveries", (ApiCall call, DeliveryLog log) =>
                call.ReadAsync(
                    async scope =>
                        call.Query("state", out DeliveryState? state)
                        ?? await call.Paging()
                            .Then(paging => log.ListAsync(scope, call.Query("rule"), state, paging, call.Aborted)),
                    Right.Manage
                )
            )
            .WithQuery("rule", "Only this rule's.")
            .WithQuery("state", "Only this state.")
            .Paged<DeliveryItem>()
            .WithSummary("The delivery log, newest first");

        study
            .MapGet("/alert-deliveries/{delivery}", (ApiCall call, DeliveryLog log) =>
                call.ReadAsync(scope => log.GetAsync(scope, call.Route("delivery")), Right.Manage)
            )
            .Produces<DeliveryItem>()
            .WithSummary("One delivery, with its attempts");

        study
            .MapPost("/alert-deliveries/{delivery}/resend", (ApiCall call) =>
                call.SendAsync<DeliveryItem>(
                    _ => new ResendDelivery(call.Caller, call.Route("study"), call.Route("delivery")),
                    202
                )
            )
            .Produces<DeliveryItem>(202)
            .WithSummary("Send a delivery again, under the same id");

        var contact = study.MapGroup("/participants/{id}/contact");
        contact
            .MapPut("", (ApiCall call) => call.SendJsonAsync((ContactDetails details) => Change(call, details), 200))
            .Takes<ContactDetails>()
            .Produces<ContactReceipt>()
            .WithSummary("Set where a participant's reminders go");

        contact
            .MapGet("", (ApiCall call, ContactQuery contacts) =>
                call.ReadAsync(scope => contacts.GetAsync(scope, call.Route("id"), call.Aborted), Right.Enter)
            )
            .Produces<ContactView>()
            .WithSummary("A participant's contact details");

        contact
            .MapDelete("", (ApiCall call) => call.SendAsync<ContactReceipt>(_ => Change(call, null), 200))
            .Produces<ContactReceipt>()
            .WithSummary("Erase a participant's contact details");
    }

    private static ChangeContact Change(ApiCall call, ContactDetails? details) =>
        new(call.Caller, call.Route("study"), call.Route("id"), details);
}
