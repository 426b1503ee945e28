using System.Diagnostics;
using Microsoft.Extensions.Options;
using Npgsql;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace QorTrial.Web.Hosting;

/// <summary>
/// Traces, metrics and logs over OTLP, when the standard variables ask for them. Otherwise nothing is collected.
/// </summary>
internal static class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        var variables = new TelemetryVariables(builder.Configuration);
        TelemetryPropagators.Apply(variables, builder.Services);
        var signals = variables.ExportedSignals();
        if (signals.Count > 0)
        {
            variables.CheckNumbers();
            builder.Services.AddSingleton<IOptionsFactory<OtlpExporterOptions>>(
                new OtlpDestinations(variables, signals)
            );

            // The variables come second, so that a name in OTEL_RESOURCE_ATTRIBUTES or OTEL_SERVICE_NAME wins.
            var telemetry = builder
                .Services.AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService("qortrial").AddEnvironmentVariableDetector());
            signals.ForEach(signal => Collect(signal, telemetry, variables));
        }

        if (variables.Warnings.Count > 0)
        {
            builder.Services.AddSingleton<IHostedService>(provider => new TelemetryWarnings(
                variables.Warnings,
                provider.GetRequiredService<ILogger<TelemetryWarnings>>()
            ));
        }
    }

    private static void Collect(string signal, OpenTelemetryBuilder telemetry, TelemetryVariables variables)
    {
        switch (signal)
        {
            case TelemetryVariables.Traces:
                var sampler = new NoLoneQueries(SamplerOf(variables));
                telemetry.WithTracing(tracing =>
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
                        .SetSampler(sampler)
                        .AddOtlpExporter(signal, configure: null)
                );
                break;
            case TelemetryVariables.Metrics:
                telemetry.WithMetrics(meters =>
                    meters
                        .AddAspNetCoreInstrumentation()
                        .AddMeter("QorTrial", "Wolverine:qortrial", "Marten", "Npgsql", "System.Runtime")
                        .AddOtlpExporter(signal, configure: null)
                );
                break;
            default:
                // Scopes stay out, because ASP.NET Core puts the request's path in one.
                telemetry.WithLogging(
                    logs => logs.AddOtlpExporter(signal, configureExporter: null),
                    records => (records.IncludeFormattedMessage, records.IncludeScopes) = (true, false)
                );
                break;
        }
    }

    /// <summary>The SDK reads these variables only if it is given no sampler, and we must give it ours.</summary>
    private static Sampler SamplerOf(TelemetryVariables variables)
    {
        const string ByParent = "parentbased_";
        string[] roots = ["always_on", "always_off", "traceidratio"];
        var name = variables.Choice("OTEL_TRACES_SAMPLER", [.. roots, .. roots.Select(root => ByParent + root)])
            ?? "parentbased_always_on";
        Sampler sampler = name.Replace(ByParent, "", StringComparison.Ordinal) switch
        {
            "always_on" => new AlwaysOnSampler(),
            "always_off" => new AlwaysOffSampler(),
            _ => new TraceIdRatioBasedSampler(variables.Ratio("OTEL_TRACES_SAMPLER_ARG") ?? 1),
        };
        return name.StartsWith(ByParent, StringComparison.Ordinal) ? new ParentBasedSampler(sampler) : sampler;
    }

    /// <summary>
    /// Timers and projections poll the database all day. Whatever the sampler, a query is traced only as part of a
    /// request or message that is.
    /// </summary>
    private sealed class NoLoneQueries(Sampler others) : Sampler
    {
        public override SamplingResult ShouldSample(in SamplingParameters samplingParameters) =>
            samplingParameters.Kind == ActivityKind.Client
            && !samplingParameters.ParentContext.TraceFlags.HasFlag(ActivityTraceFlags.Recorded)
                ? new(SamplingDecision.Drop)
                : others.ShouldSample(samplingParameters);
    }
}
