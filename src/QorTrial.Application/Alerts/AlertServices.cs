using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Alerts.Contacts;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Alerts.Rules;
using QorTrial.Application.Alerts.Webhooks;
using QorTrial.Application.Mail;
using QorTrial.Trial.Access;
using QorTrial.Trial.Writing;
using Wolverine;

namespace QorTrial.Application.Alerts;

public static class AlertServices
{
    /// <summary>
    /// Throws <see cref="SettingException"/> now, where the first alert would meet the fault with nobody watching.
    /// </summary>
    public static void CheckAlertSettings(this IServiceProvider services) =>
        Array.ForEach([typeof(PublicUrl), typeof(MailSender), typeof(WebhookTargets)], type =>
            services.GetRequiredService(type)
        );

    internal static void AddAlerts(this IServiceCollection services)
    {
        services.AddSingleton<PublicUrl>().AddSingleton<MailSender>().AddSingleton<WebhookTargets>();
        services
            .AddSingleton<RecipientCatalog>()
            .AddSingleton<AlertRuleQuery>()
            .AddSingleton<DeliveryLog>()
            .AddSingleton<ContactQuery>();
        services
            .AddSingleton<AlertOutbox>()
            .AddSingleton<IChangeReaction>(provider => provider.GetRequiredService<AlertOutbox>());
        services.ConfigureMarten(AddDocuments);
        services.AddRequestHandler<EnableAlertRule, AlertRuleItem, EnableAlertRuleHandler>();
        services.ConfigureWolverine(options => options.LocalQueueFor<NoticeDue>().MaximumParallelMessages(2));
    }

    private static void AddDocuments(StoreOptions options)
    {
        options.Schema.For<AlertRule>().DocumentAlias("alert_rule");
        options.Schema.For<LaneBurst>().DocumentAlias("alert_burst");
        options.Schema.For<Contact>().DocumentAlias("contact").Index(contact => contact.Study);
        options
            .Schema.For<Delivery>()
            .DocumentAlias(Delivery.Table.Alias)
            .Index(
                delivery => new
                {
                    delivery.Lane,
                    delivery.State,
                    delivery.Order,
                },
                index => index.Name = Delivery.Table.IndexName("lane")
            )
            .Index(
                delivery => new { delivery.Study, delivery.Order },
                index => index.Name = Delivery.Table.IndexName("log")
            );
    }
}
