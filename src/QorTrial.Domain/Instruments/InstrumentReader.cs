using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Instruments;

/// <summary>
/// Reads an instrument's definition, as docs/own-instruments.md describes it. No text makes it throw.
/// </summary>
public static class InstrumentReader
{
    /// <summary>
    /// The greatest size of a code, a value or a constant. With the limits on counts, it keeps scoring from
    /// overflowing.
    /// </summary>
    internal const int Largest = 1_000_000;

    /// <summary>The instrument of a YAML or JSON file, with its default settings.</summary>
    public static Parsed<Instrument> Read(string text)
    {
        var faults = new FaultList();
        return faults.Conclude(
            NodeReader.Read(text, faults)?.Read(file => Read(file, file.Required("id")?.Id(), text))
        );
    }

    /// <summary>A definition inside a protocol, where its key is its id.</summary>
    internal static Instrument? ReadInline(string id, Entry definition) =>
        definition.Read(section =>
        {
            if (section.Optional("id") is { } given && given.Scalar != id)
            {
                given.Expected($"'{id}', the name that the definition stands under");
            }

            var pairs = ((MappingNode)definition.Node).Pairs.Where(pair => pair.Key.Text != "id");
            var file = new MappingNode(1, [(new ScalarNode(1, "id", true), new ScalarNode(1, id, false)), .. pairs]);
            return Read(section, id, NodeWriter.Write(file));
        });

    private static Instrument? Read(Section file, string? id, string source)
    {
        var faultsBefore = file.Entry.Faults.Count;
        var title = file.Required("title")?.Text();
        var about = new About(
            id ?? "",
            title ?? "",
            source,
            file.Optional("citation")?.Text(2000),
            file.Optional("licence")?.Text(2000),
            file.Optional("notice")?.Text(2000),
            ReadHints(file.Optional("hints"))
        );

        var blanks = new BlankRuleReader(file.Optional("settings"), file.Optional("blanks"));
        var items = new ItemReader(file.Optional("responses"), file.Required("items"));
        var scales = new ScaleReader(items, blanks).Read(file.Required("scales"));

        return file.Entry.Faults.Count == faultsBefore && items.Items is { } all && scales is not null
            ? new Instrument(about, all, scales, blanks.Settings)
            : null;
    }

    private static Dictionary<decimal, string> ReadHints(Entry? entry)
    {
        Dictionary<decimal, string> hints = [];
        foreach (var (key, value) in entry?.Pairs(0, 20) ?? [])
        {
            if ((key.Number(-Largest, Largest), value.Text()) is ({ } answer, { } hint) && !hints.TryAdd(answer, hint))
            {
                key.Fault($"The answer {answer} already has a hint.");
            }
        }

        return hints;
    }
}
