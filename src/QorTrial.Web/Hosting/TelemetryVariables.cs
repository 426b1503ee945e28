using System.Globalization;

namespace QorTrial.Web.Hosting;

/// <summary>
/// Reads OpenTelemetry's variables by the rules of its specification: an empty one is unset, and one that cannot be
/// used is ignored with a warning. It is blanked in the configuration too, because the SDK would throw on some.
/// </summary>
internal sealed class TelemetryVariables(IConfiguration configuration)
{
    public const string Traces = "TRACES";
    public const string Metrics = "METRICS";
    public const string Logs = "LOGS";
    public const string Otlp = "OTEL_EXPORTER_OTLP_";

    private static readonly string[] Signals = [Traces, Metrics, Logs];
    private static readonly string[] Batches = ["OTEL_BSP_", "OTEL_BLRP_"];

    /// <summary>They name the variable and never its value, which may be a secret.</summary>
    public HashSet<string> Warnings { get; } = [];

    public string? this[string name] => configuration[name]?.Trim() is { Length: > 0 } value ? value : null;

    /// <summary>Those that have an endpoint or name their exporter, unless they are turned off.</summary>
    public List<string> ExportedSignals()
    {
        if (Choice("OTEL_SDK_DISABLED", ["true", "false"]) == "true")
        {
            return [];
        }

        if (this["OTEL_CONFIG_FILE"] is not null)
        {
            Warnings.Add("OTEL_CONFIG_FILE is ignored: only the other variables are read.");
        }

        return
        [
            .. Signals.Where(signal =>
                Choices($"OTEL_{signal}_EXPORTER", ["otlp", "none"]) is { } exporters
                    ? !exporters.Contains("none")
                    : (Endpoint($"{Otlp}{signal}_ENDPOINT") ?? Endpoint($"{Otlp}ENDPOINT")) is not null
            ),
        ];
    }

    /// <summary>Checks the sizes and times that the SDK reads by itself.</summary>
    public void CheckNumbers()
    {
        foreach (var batch in Batches)
        {
            Number(batch + "SCHEDULE_DELAY", least: 1);
            Number(batch + "MAX_QUEUE_SIZE", least: 1);
            Number(batch + "MAX_EXPORT_BATCH_SIZE", least: 1);
            Timeout(batch + "EXPORT_TIMEOUT");
        }

        Number("OTEL_METRIC_EXPORT_INTERVAL", least: 1);
        Timeout("OTEL_METRIC_EXPORT_TIMEOUT");
        foreach (var (name, _) in configuration.AsEnumerable().ToList())
        {
            if (name.StartsWith("OTEL_", StringComparison.Ordinal) && name.EndsWith("_LIMIT", StringComparison.Ordinal))
            {
                Number(name, least: 0);
            }
        }
    }

    /// <summary>One of the known words, in lower case.</summary>
    public string? Choice(string name, string[] known) =>
        Checked(name, $"one of {string.Join(", ", known)}", value => known.Contains(value.ToLowerInvariant()))
            ?.ToLowerInvariant();

    /// <summary>The known words of a list. Null if it has none.</summary>
    public List<string>? Choices(string name, string[] known)
    {
        var given = (this[name] ?? "")
            .ToLowerInvariant()
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (given.Except(known).Any())
        {
            Warnings.Add($"{name} can list only {string.Join(", ", known)}. The rest is ignored.");
        }

        return given.Intersect(known).ToList() is [_, ..] chosen ? chosen : null;
    }

    public double? Ratio(string name) =>
        Checked(name, "a number from 0 to 1", value =>
            double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var ratio)
            && ratio is >= 0 and <= 1
        )
            is { } text
            ? double.Parse(text, CultureInfo.InvariantCulture)
            : null;

    /// <summary>A URL, or a host and a port as gRPC allows.</summary>
    public string? Endpoint(string name) =>
        Checked(name, "an http or https URL", value =>
            Uri.TryCreate(HasScheme(value) ? value : $"https://{value}", UriKind.Absolute, out var url)
            && url.Scheme is "http" or "https"
        );

    /// <summary>Milliseconds. Zero means no limit, whereas the SDK would give up at once.</summary>
    public string? Timeout(string name) =>
        Number(name, least: 0) is { } text && text.Trim('0').Length == 0
            ? configuration[name] = int.MaxValue.ToString(CultureInfo.InvariantCulture)
            : this[name];

    public static bool HasScheme(string endpoint) => endpoint.Contains("://", StringComparison.Ordinal);

    private string? Number(string name, int least) =>
        Checked(name, $"a whole number of at least {least}", value =>
            int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least
        );

    private string? Checked(string name, string expected, Func<string, bool> isValid)
    {
        if (this[name] is { } value && !isValid(value))
        {
            Warnings.Add($"{name} is ignored, because it is not {expected}.");
            configuration[name] = "";
        }

        return this[name];
    }
}
