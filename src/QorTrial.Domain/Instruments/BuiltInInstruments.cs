using System.Collections.Frozen;

namespace QorTrial.Domain.Instruments;

/// <summary>
/// The definitions that ship with the product: the files in the BuiltIn folder, each read on first use.
/// </summary>
public static class BuiltInInstruments
{
    private const string Prefix = "instruments/";

    private static readonly FrozenDictionary<string, Lazy<Instrument>> ById = typeof(BuiltInInstruments)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Prefix.Length..], name => new Lazy<Instrument>(() => Load(name)));

    /// <summary>In alphabetical order.</summary>
    public static IReadOnlyList<string> Ids { get; } = [.. ById.Keys.Order(StringComparer.Ordinal)];

    /// <summary>The instrument with its default settings; null if none has this id.</summary>
    public static Instrument? Find(string id) => ById.GetValueOrDefault(id)?.Value;

    private static Instrument Load(string resource)
    {
        using var reader = new StreamReader(typeof(BuiltInInstruments).Assembly.GetManifestResourceStream(resource)!);
        var parsed = InstrumentReader.Read(reader.ReadToEnd());
        return parsed.Value
            ?? throw new InvalidOperationException(
                $"The built-in {resource} is faulty: {string.Join(' ', parsed.Faults)}"
            );
    }
}
