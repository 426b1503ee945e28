using System.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Context.Propagation;

namespace QorTrial.Web.Hosting;

/// <summary>
/// Applies <c>OTEL_PROPAGATORS</c>, which the SDK does not read. It must reach both the SDK and .NET, since each takes
/// a trace from a request's headers by itself.
/// </summary>
internal static class TelemetryPropagators
{
    public static void Apply(TelemetryVariables variables, IServiceCollection services)
    {
        if (variables.Choices("OTEL_PROPAGATORS", ["tracecontext", "baggage", "none"]) is not { } names)
        {
            return;
        }

        List<TextMapPropagator> chosen = [];
        if (names.Contains("tracecontext"))
        {
            chosen.Add(new TraceContextPropagator());
        }
        else
        {
            services.AddSingleton<DistributedContextPropagator>(new NoTraceHeaders());
        }

        if (names.Contains("baggage"))
        {
            chosen.Add(new BaggagePropagator());
        }

        Sdk.SetDefaultTextMapPropagator(new CompositeTextMapPropagator(chosen));
    }

    private sealed class NoTraceHeaders : DistributedContextPropagator
    {
        public override IReadOnlyCollection<string> Fields => [];

        public override void Inject(Activity? activity, object? carrier, PropagatorSetterCallback? setter) { }

        public override void ExtractTraceIdAndState(
            object? carrier,
            PropagatorGetterCallback? getter,
            out string? traceId,
            out string? traceState
        ) => (traceId, traceState) = (null, null);

        public override IEnumerable<KeyValuePair<string, string?>>? ExtractBaggage(
            object? carrier,
            PropagatorGetterCallback? getter
        ) => null;
    }
}
