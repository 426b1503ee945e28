using Npgsql;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace QorTrial.Web.Hosting;

/// <summary>
/// Traces and metrics over OTLP, when the standard variables name an endpoint. Otherwise nothing is collected.
/// </summary>
internal static class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        OpenTelemetryBuilder Named() =>
            builder
                .Services.AddOpenTelemetry()
                .ConfigureResource(resource =>
                    resource.AddService(builder.Configuration["OTEL_SERVICE_NAME"] ?? "qortrial")
                );

        if (DestinationOf("TRACES", builder.Configuration) is { } traces)
        {
            Named()
                .WithTracing(tracing =>
                    tracing
                        .AddAspNetCoreInstrumentation(requests =>
                        {
                            requests.Filter = context => !context.Request.Path.StartsWithSegments("/health");

                            // Paths hold participant ids and one-time tokens. The route's pattern is enough.
                            requests.EnrichWithHttpRequest = (span, _) =>
                                span.SetTag("url.path", null).SetTag("url.query", null);
                        })
                        .AddSource("QorTrial", "Wolverine")
                        .AddNpgsql()
                        .SetSampler(new ParentBasedSampler(new NoLoneQueries()))
                        .AddOtlpExporter("traces", traces)
                );
        }

        if (DestinationOf("METRICS", builder.Configuration) is { } metrics)
        {
            Named()
                .WithMetrics(meters =>
                    meters
                        .AddAspNetCoreInstrumentation()
                        .AddMeter("QorTrial", "Wolverine:qortrial", "Marten", "Npgsql", "System.Runtime")
                        .AddOtlpExporter("metrics", metrics)
                );
        }
    }

    /// <summary>
    /// Null if the signal has no endpoint. The exporter reads the general variable by itself, but not a signal's own.
    /// </summary>
    private static Action<OtlpExporterOptions>? DestinationOf(string signal, ConfigurationManager variables) =>
        Uri.TryCreate(variables[$"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"], UriKind.Absolute, out var own)
            ? exporter => exporter.Endpoint = own
        : string.IsNullOrEmpty(variables["OTEL_EXPORTER_OTLP_ENDPOINT"]) ? null
        : _ => { };

    /// <summary>
    /// Timers and projections poll the database all day. A query that belongs to no request or message starts no trace.
    /// </summary>
    private sealed class NoLoneQueries : Sampler
    {
        public override SamplingResult ShouldSample(in SamplingParameters samplingParameters) =>
            new(samplingParameters.Kind != System.Diagnostics.ActivityKind.Client);
    }
}
