using JasperFx;
using JasperFx.Events.Daemon;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts;
using QorTrial.Application.Audit;
using QorTrial.Application.Completion;
using QorTrial.Application.Deviations;
using QorTrial.Application.Flow;
using QorTrial.Application.Imports;
using QorTrial.Application.Links;
using QorTrial.Application.Monitoring;
using QorTrial.Application.Participants;
using QorTrial.Application.Past;
using QorTrial.Application.Reports;
using QorTrial.Application.Reports.ValidationStudy;
using QorTrial.Application.Scores;
using QorTrial.Application.Storage;
using QorTrial.Application.Studies;
using QorTrial.Application.Views;
using QorTrial.Application.Wording;
using QorTrial.Application.Worklist;
using QorTrial.Application.Writing;
using Wolverine;
using Wolverine.Marten;

namespace QorTrial.Application;

/// <param name="OnlyNode">True when no other server can share the database, so that this one need wait for no election.</param>
public sealed record StoreSettings(string ConnectionString, bool OnlyNode)
{
    /// <summary>On a server with no accounts, this becomes the first admin's API token.</summary>
    public string? BootstrapToken { get; init; }

    /// <summary>Both the connection string and the token are secrets.</summary>
    public override string ToString() => nameof(StoreSettings);
}

public static class TrialServices
{
    /// <summary>The store, the handlers and the queries: all that lies behind the doors.</summary>
    public static IServiceCollection AddTrial(this IServiceCollection services, StoreSettings settings)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.AddSingleton(_ => StoreConfiguration.DataSource(settings.ConnectionString));
        services.AddSingleton(settings);
        services.AddSingleton<StoreMigration>().AddHostedService<StoreStart>();
        services.AddSingleton<ClusterCache>().AddHostedService(provider => provider.GetRequiredService<ClusterCache>());

        services.AddSingleton<DaemonWakeup>();
        services.AddSingleton<Freshness>();
        services.AddSingleton<WritePace>().AddHostedService(provider => provider.GetRequiredService<WritePace>());
        services.AddSingleton<ViewReader>();
        services.AddSingleton<ProjectionRebuild>();
        services.AddSingleton<PastScopes>();
        services.AddSingleton<Casebooks>();
        services.AddSingleton<Exports.Exporter>();
        services.AddSingleton<Ledger>();
        services.AddAudit();
        services.AddAccess();
        services.AddSingleton<Gate>();
        services.AddSingleton<StudyCatalog>();
        services.AddSingleton<StudyQueries>();
        services.AddSingleton<StudyWriter>().AddSingleton<SiteSweep>().AddSingleton<DataQueries>().AddSingleton<SiteRiskQuery>().AddScoped<Signing>();
        services.AddSingleton<ParticipantStreams>();
        services.AddSingleton<WritePath>().AddSingleton<IChangeReaction, DeadlineTimers>().AddSingleton<IChangeReaction>(provider => provider.GetRequiredService<AlertOutbox>());
        services.AddSingleton(provider => new ParticipantWriter(provider.GetRequiredService<WritePath>()));
        services.AddSingleton<SharedTrips>();
        services.AddAlerts();
        services.AddImports();
        services.AddLinks();
        services.AddSingleton<ParticipantQueries>();
        services.AddSingleton<FlowQuery>();
        services.AddSingleton<CompletionQuery>();
        services.AddSingleton<FormQuery>().AddSingleton<EnrollmentQuery>().AddSingleton<DeviationCounts>().AddSingleton<OverviewQuery>();
        services.AddSingleton<ScoreQueries>();
        services.AddSingleton<ExplanationQuery>();
        services.AddSingleton<WordingQueries>();
        services.AddSingleton<ValidationQuery>();
        services.AddSingleton<DeviationQuery>();
        services.AddSingleton<WorklistQuery>();

        services.AddMarten(StoreConfiguration.Create)
            .UseLightweightSessions()
            .IntegrateWithWolverine(integration =>
            {
                integration.MessageStorageSchemaName = "wolverine";
                integration.AutoCreate = AutoCreate.CreateOrUpdate;
            })
            .AddAsyncDaemon(settings.OnlyNode ? DaemonMode.Solo : DaemonMode.HotCold);
        services.AddWolverine(ExtensionDiscovery.ManualOnly, options => MessagingConfiguration.Apply(options, settings.OnlyNode));
        services.AddOperations();
        services.AddHealthChecks().AddCheck<ViewsHealthCheck>("database-and-projections");
        return services;
    }
}
