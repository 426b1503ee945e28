using JasperFx;
using JasperFx.Events;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using QorTrial.Application;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Store.Json;

namespace QorTrial.Store;

/// <summary>
/// How Marten stores events and runs projections. Each feature adds its own documents, with <c>ConfigureMarten</c>.
/// </summary>
internal static class StoreConfiguration
{
    public static StoreOptions Create(IServiceProvider services, IReadOnlyDictionary<string, Type> events)
    {
        var options = new StoreOptions();
        options.Connection(services.GetRequiredService<NpgsqlDataSource>());
        options.Serializer(new StoreSerializer());

        // StoreMigration brings the schema up to date once, at start.
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.DisableNpgsqlLogging = true;

        options.Events.StreamIdentity = StreamIdentity.AsString;
        options.Events.MetadataConfig.HeadersEnabled = true;
        options.Events.TimeProvider = services.GetRequiredService<TimeProvider>();
        foreach (var (name, type) in events)
        {
            options.Events.MapEventType(type, name);
        }

        options.Schema.For<RememberedAnswer>().DocumentAlias("remembered_answer");

        // A projection that fails must stop. By default Marten would skip the event, and the views would show wrong
        // figures.
        foreach (var errors in new[] { options.Projections.Errors, options.Projections.RebuildErrors })
        {
            errors.SkipApplyErrors = errors.SkipSerializationErrors = errors.SkipUnknownEvents = false;
        }

        // This is how long the projection waits at a gap in the sequence. A short wait is safe, because Marten passes a
        // gap only when no open transaction can fill it.
        options.Projections.StaleSequenceThreshold = TimeSpan.FromSeconds(1);

        // Larger batches are cheaper to project. A reader cuts the wait short, but only on the node that runs the
        // projection.
        options.Projections.FastPollingTime = TimeSpan.FromMilliseconds(
            services.GetRequiredService<StoreSettings>().OnlyNode ? 1000 : 250
        );
        options.Projections.LeadershipPollingTime = 1000;
        options.Projections.Wakeup = services.GetRequiredService<DaemonWakeup>();
        options.Projections.DiscoverGeneratedEvolversOnStartup = false;
        return options;
    }

    /// <summary>
    /// The operator's connection string, with the settings that save round trips unless it says otherwise.
    /// </summary>
    public static NpgsqlDataSource DataSource(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(
            "No Reset On Close=true;Max Auto Prepare=100;Maximum Pool Size=40;Read Buffer Size=131072;Write Buffer "
                + "Size=65536;Application Name=qortrial"
        );
        var given = new NpgsqlConnectionStringBuilder(connectionString);
        foreach (var key in given.Keys.Where(given.ShouldSerialize))
        {
            settings[key] = given[key];
        }

        return NpgsqlDataSource.Create(settings);
    }
}
