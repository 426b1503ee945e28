using System.Reflection;
using JasperFx;
using JasperFx.Events.Daemon;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using QorTrial.Application;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Store.Messaging;
using QorTrial.Store.Migrations;
using QorTrial.Store.Monitoring;
using QorTrial.Store.Projections;
using Wolverine;
using Wolverine.Marten;

namespace QorTrial.Store;

/// <summary>
/// The store starts in two parts, with the features between them. Hosted services stop in the reverse order.
/// </summary>
internal static class StoreServices
{
    /// <summary>Add this first, so that the schema is up to date before any feature starts.</summary>
    public static void AddStore(this IServiceCollection services, StoreSettings settings)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.AddSingleton(settings).AddSingleton(_ => StoreConfiguration.DataSource(settings.ConnectionString));
        services.AddSingleton<StoreMigration>().AddHostedService<StoreStart>().AddSingleton<ProjectionRebuild>();
        services.AddSingleton<ClusterCache>().AddHostedService(provider => provider.GetRequiredService<ClusterCache>());
        services.AddSingleton<DaemonWakeup>().AddSingleton<Freshness>();
        services.AddSingleton<WritePace>().AddHostedService(provider => provider.GetRequiredService<WritePace>());
        services.AddSingleton<Ledger>().AddSingleton<Logbook>();
    }

    /// <summary>Add this last, so that no projection or timer runs before the features are ready.</summary>
    /// <param name="events">Every type of event, by its stored name.</param>
    /// <param name="handlers">The assembly with Wolverine's handlers.</param>
    public static void AddStoreWorkers(
        this IServiceCollection services,
        StoreSettings settings,
        IReadOnlyDictionary<string, Type> events,
        Assembly handlers
    )
    {
        services
            .AddMarten(provider => StoreConfiguration.Create(provider, events))
            .UseLightweightSessions()
            .IntegrateWithWolverine(integration =>
            {
                integration.MessageStorageSchemaName = "wolverine";
                integration.AutoCreate = AutoCreate.CreateOrUpdate;
            })
            .AddAsyncDaemon(settings.OnlyNode ? DaemonMode.Solo : DaemonMode.HotCold);
        services.AddWolverine(ExtensionDiscovery.ManualOnly, options =>
            MessagingConfiguration.Apply(options, handlers, settings.OnlyNode)
        );

        // These watch Marten and Wolverine, so they must start after them and stop before them.
        services
            .AddSingleton<ProjectionWatch>()
            .AddHostedService(provider => provider.GetRequiredService<ProjectionWatch>());
        services.AddHostedService<StrandedMessages>().AddHostedService<WaitingTimers>().AddHostedService<StoreGauges>();
        services.AddHealthChecks().AddCheck<ViewsHealthCheck>("database-and-projections");
    }
}
