using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Protocols;

/// <summary>Reads a protocol's fields.</summary>
internal sealed class FieldReader
{
    /// <summary>The greatest size of a limit or of a criterion's value.</summary>
    public const decimal Largest = 1_000_000_000_000_000;

    public const int MostOptions = 500;

    private readonly Names _names = new("field");
    private readonly List<Field> _fields = [];

    public FieldReader(Entry? fields)
    {
        foreach (var (key, value) in fields?.Pairs(0, 500) ?? [])
        {
            var name = _names.Declare(key);
            if (value.Read(section => Read(name, section)) is { } field)
            {
                _fields.Add(field);
            }
        }
    }

    public IReadOnlyList<Field> Fields => _fields;

    /// <summary>Null if the field is unknown, which is a fault, or was itself faulty.</summary>
    public Field? Refer(Entry? entry) =>
        _names.Refer(entry) is { } name ? _fields.Find(field => field.Name == name) : null;

    /// <summary>The inclusive limits of a field or a criterion.</summary>
    public static (decimal? Min, decimal? Max) ReadLimits(Entry? least, Entry? most)
    {
        var (min, max) = (least?.Number(-Largest, Largest), most?.Number(-Largest, Largest));
        if (min > max)
        {
            most?.Fault($"'max' ({max}) is below 'min' ({min}).");
            return default;
        }

        return (min, max);
    }

    private static Field? Read(string? name, Section section)
    {
        var type = section.Required("type")?.Word<FieldType>();
        var (least, most, unit) = (section.Optional("min"), section.Optional("max"), section.Optional("unit"));
        var list = type == FieldType.Choice ? section.Required("options") : section.Optional("options");
        if (type is null)
        {
            return null;
        }

        if (type is not (FieldType.Integer or FieldType.Number))
        {
            foreach (var entry in new[] { least, most, unit }.OfType<Entry>())
            {
                entry.Fault($"Only an integer or number field takes {entry.Name}.");
            }

            (least, most) = (null, null);
        }

        if (type != FieldType.Choice)
        {
            list?.Fault("Only a choice field takes 'options'.");
        }

        var (min, max) = ReadLimits(least, most);
        var options = type == FieldType.Choice ? ReadOptions(list) : [];
        var field = new Field(name ?? "", type.Value, min, max, unit?.Text(64), options);
        return name is null || (type == FieldType.Choice && options.Count == 0) ? null : field;
    }

    private static List<string> ReadOptions(Entry? list)
    {
        List<string> options = [];
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in list?.List(1, MostOptions) ?? [])
        {
            if (entry.Text(200) is not { } option)
            {
                continue;
            }

            if (!seen.Add(option))
            {
                entry.Fault($"The option {Quote.Of(option)} is given twice, ignoring letter case.");
            }

            options.Add(option);
        }

        return options;
    }
}
