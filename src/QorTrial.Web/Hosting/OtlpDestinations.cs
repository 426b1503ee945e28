using System.Security.Cryptography;
using Microsoft.Extensions.Options;
using OpenTelemetry.Exporter;
using OpenTelemetry.Trace;
using QorTrial.Application;
using static QorTrial.Web.Hosting.TelemetryVariables;

namespace QorTrial.Web.Hosting;

/// <summary>
/// Where and how each signal is sent. A signal's own variable, such as <c>OTEL_EXPORTER_OTLP_TRACES_HEADERS</c>,
/// replaces the general one. The exporter reads only the general ones when it is added for a single signal, and takes
/// certificates in no other way, so each signal's values are shown to it under the general names.
/// </summary>
internal sealed class OtlpDestinations(TelemetryVariables variables, IEnumerable<string> signals)
    : IOptionsFactory<OtlpExporterOptions>
{
    private readonly Dictionary<string, OtlpExporterOptions> bySignal = signals.ToDictionary(
        signal => signal,
        signal => Read(variables, signal)
    );

    public OtlpExporterOptions Create(string name) => bySignal[name];

    private static OtlpExporterOptions Read(TelemetryVariables variables, string signal)
    {
        var general = new ConfigurationManager();
        string? Settle(string setting, Func<string, string?> read) =>
            general[Otlp + setting] = read($"{Otlp}{signal}_{setting}") ?? read(Otlp + setting);

        Settle("PROTOCOL", name => variables.Choice(name, ["grpc", "http/protobuf"]));
        Settle("COMPRESSION", name => variables.Choice(name, ["gzip", "none"]));
        Settle("TIMEOUT", variables.Timeout);
        Settle("HEADERS", name => Headers(name, variables[name]));
        foreach (var file in new[] { "CERTIFICATE", "CLIENT_CERTIFICATE", "CLIENT_KEY" })
        {
            Settle(file, name => Certificates(name, variables[name]));
        }

        var scheme = Settle("INSECURE", name => variables.Choice(name, ["true", "false"])) == "true" ? "http" : "https";
        var endpoint = Settle("ENDPOINT", name =>
            variables.Endpoint(name) is { } bare && !HasScheme(bare) ? $"{scheme}://{bare}" : variables[name]
        );

        var options = ParseWithSdk(general, variables);
        if (variables[$"{Otlp}{signal}_ENDPOINT"] is not null)
        {
            // Setting it tells the exporter to add no path, such as /v1/traces.
            options.Endpoint = new(endpoint!);
        }

        return options;
    }

    private static OtlpExporterOptions ParseWithSdk(ConfigurationManager general, TelemetryVariables variables)
    {
        // The exporter's options also carry those of the spans' batches.
        foreach (var setting in new[] { "SCHEDULE_DELAY", "EXPORT_TIMEOUT", "MAX_QUEUE_SIZE", "MAX_EXPORT_BATCH_SIZE" })
        {
            general["OTEL_BSP_" + setting] = variables["OTEL_BSP_" + setting];
        }

        var services = new ServiceCollection().AddSingleton<IConfiguration>(general);
        services.AddOpenTelemetry().WithTracing(tracing => tracing.AddOtlpExporter());
        using var provider = services.BuildServiceProvider();
        return provider.GetRequiredService<IOptionsFactory<OtlpExporterOptions>>().Create(Options.DefaultName);
    }

    /// <summary>
    /// The exporter would meet these faults with a stack trace. A client's certificate may be PKCS #12.
    /// </summary>
    private static string? Certificates(string name, string? path)
    {
        var mustBePem = !name.EndsWith("CLIENT_CERTIFICATE", StringComparison.Ordinal);
        try
        {
            return path is null || PemEncoding.TryFind(File.ReadAllText(path), out _) || !mustBePem
                ? path
                : throw new SettingException(name, "the path of a file in PEM");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new SettingException(name, "the path of a readable file");
        }
    }

    /// <summary>
    /// Without its headers a collector would refuse everything unnoticed, so a fault stops the start.
    /// </summary>
    private static string? Headers(string name, string? list)
    {
        var pairs = list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        var keys = Array.ConvertAll(pairs, pair => pair[..Math.Max(pair.IndexOf('='), 0)].Trim());
        return keys.Contains("") || keys.Distinct().Count() < keys.Length
                ? throw new SettingException(name, "a list such as key1=value1,key2=value2, with each key once")
            : list is null ? null
            : string.Join(',', pairs);
    }
}
