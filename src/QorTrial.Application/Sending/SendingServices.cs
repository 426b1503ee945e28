using System.Diagnostics;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Alerts;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Alerts.Webhooks;
using Wolverine;

namespace QorTrial.Application.Sending;

internal static class SendingServices
{
    public static void AddSending(this IServiceCollection services)
    {
        services
            .AddSingleton(provider => new WebhookSender(
                provider.GetRequiredService<WebhookTargets>(),
                provider.GetRequiredService<TimeProvider>()
            )
            {
                ContinuesTraces = provider.GetService<DistributedContextPropagator>()?.Fields.Contains("traceparent")
                    ?? true,
            })
            .AddSingleton<AlertTelemetry>()
            .AddSingleton<Lanes>()
            .AddSingleton<Courier>();
        services.ConfigureMarten(
            (provider, options) => options.Listeners.Add(provider.GetRequiredService<AlertTelemetry>())
        );

        // A lane occupies two of these at most, and holds no database connection while it waits for its receiver.
        services.ConfigureWolverine(options => options.LocalQueueFor<DeliveriesDue>().MaximumParallelMessages(128));
    }
}
