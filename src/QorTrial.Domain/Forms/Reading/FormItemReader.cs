using QorTrial.Domain.Definitions;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms.Reading;

/// <summary>Reads the items of a protocol's forms, and its participant fields, which take the same keys.</summary>
internal sealed class FormItemReader(ExpressionReader expressions)
{
    /// <summary>As long as REDCap lets a variable's name be.</summary>
    public const int LongestId = 100;
    public const int MostOptions = 5000;
    public const int LongestCode = 200;
    public const int LongestLabel = NodeReader.LongestScalar;

    /// <summary>Each takes some milliseconds to prepare.</summary>
    private const int MostPatterns = 200;

    private readonly Dictionary<string, TextShape> _patterns = [];

    private enum Control
    {
        Slider,
    }

    /// <summary>Null if the item is too faulty to be used.</summary>
    /// <param name="form">Empty for a participant field.</param>
    public Item? Read(string? id, Section section, string form)
    {
        var (known, noun) = (section.Required("type")?.Word<FieldType>(), form == "" ? "field" : "item");
        var type = known ?? FieldType.Text;
        var (isNumber, isChoice) = (
            type is FieldType.Integer or FieldType.Number,
            type is FieldType.Choice or FieldType.Choices
        );

        // Every key is asked for, so that it is known. One that does not go with the type is a fault, and is not read.
        Entry? Key(string key, bool applies, string types, bool isNeeded = false)
        {
            var entry = isNeeded ? section.Required(key) : section.Optional(key);
            if (known is not null && !applies)
            {
                entry?.Fault($"Only {types} {noun} takes {entry.Name}.");
            }
            return applies && known is not null ? entry : null;
        }
        Entry? Limit(string key) => Key(key, LimitReader.AppliesTo(type), "an integer, number, date or time");
        Entry? OfValue(string key) => Key(key, type != FieldType.Display, "an answered or calculated");
        Entry? OfText(string key) => Key(key, type == FieldType.Text, "a text");
        bool Flag(Entry? entry) => entry?.Flag() ?? false;

        var limits = LimitReader.Read(type, Limit("min"), Limit("max"));
        var (slider, identifying) = (Key("as", isNumber, "an integer or number"), OfValue("identifying"));
        var item = new Item(id ?? "", section.Optional("label")?.Text(LongestLabel) ?? id ?? "", type, limits)
        {
            Help = section.Optional("help")?.Text(LongestLabel),
            Section = section.Optional("section")?.Text(LongestLabel),
            Unit = Key("unit", isNumber, "an integer or number")?.Text(64),
            Expect = Limit("expect")
                ?.Read(range => LimitReader.Read(type, range.Optional("min"), range.Optional("max")))
                ?? Limits.None,
            Options = ReadOptions(Key("options", isChoice, "a choice", isNeeded: isChoice), type, form),
            Shape = ReadShape(OfText("format"), OfText("pattern")),
            ShowIf = expressions.Read(section.Optional("showIf"), form),
            Formula = expressions.Read(
                Key(
                    "formula",
                    !isChoice && type is not (FieldType.Time or FieldType.Display),
                    "a number, text, boolean or date"
                ),
                form,
                id
            ),
            IsRequired = Flag(OfValue("required")),
            IsSlider = slider?.Word<Control>() is not null,
            IsPartial = Flag(Key("partial", type == FieldType.Date, "a date")),

            // Fields of type text took several lines before there was a type for that, and still do.
            IsOneLine = type == FieldType.Text && form != "",
            IsHidden = Flag(section.Optional("hidden")),
            IsReadOnly = Flag(section.Optional("readOnly")),
            IsRetired = Flag(section.Optional("retired")),
            IsIdentifying = Flag(identifying),
        };
        if (item.IsSlider && (limits.Min is null || limits.Max is null))
        {
            slider!.Fault("A slider needs 'min' and 'max', which are its two ends.");
        }
        if (item.Formula is not null && !isNumber && type != FieldType.Boolean && identifying is null)
        {
            expressions.MayCopyIdentifiers.Add(item);
        }
        return id is null || known is null || (isChoice && item.Options.Count == 0) ? null : item;
    }

    private static List<Option> ReadOptions(Entry? list, FieldType type, string form)
    {
        // Tables name a box by its code in lower case, and give a field's option in any case.
        var ignoresCase = type == FieldType.Choices || form == "";
        HashSet<string> seen = new(ignoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        List<Option> options = [];
        foreach (var entry in list?.List(1, MostOptions) ?? [])
        {
            var option =
                entry.Node is MappingNode ? entry.Read(section => ReadOption(section, type))
                : entry.Text(LongestCode) is { } code ? new(code, code)
                : null;
            if (option is not null && seen.Add(option.Code))
            {
                options.Add(option);
            }
            else if (option is not null)
            {
                entry.Fault(
                    $"The option {Quote.Of(option.Code)} is given twice{(ignoresCase ? ", ignoring letter case" : "")}."
                );
            }
        }
        return options;
    }

    private static Option? ReadOption(Section section, FieldType type)
    {
        var (code, label) = (
            section.Required("code")?.Text(LongestCode),
            section.Optional("label")?.Text(LongestLabel)
        );
        var (retired, alone) = (section.Optional("retired")?.Flag(), section.Optional("alone"));
        if (type != FieldType.Choices)
        {
            alone?.Fault("Only an option of 'choices' takes 'alone'.");
        }
        return code is null ? null : new(code, label ?? code, retired ?? false, alone?.Flag() ?? false);
    }

    private TextShape? ReadShape(Entry? format, Entry? pattern)
    {
        if (format is not null)
        {
            pattern?.Fault("Give 'format' or 'pattern', not both.");
            return format.Word<TextFormat>() is { } word ? TextShape.Of(word) : null;
        }
        if (pattern?.Text() is not { } text)
        {
            return null;
        }
        if (_patterns.TryGetValue(text, out var known))
        {
            return known;
        }
        if (_patterns.Count == MostPatterns)
        {
            pattern.Fault($"A protocol has at most {MostPatterns} different patterns.");
            return null;
        }
        try
        {
            return _patterns[text] = new(text, $"text of the form {text}");
        }
        catch (ArgumentException error)
        {
            pattern.Fault($"This is not a regular expression. {error.Message}");
        }
        catch (NotSupportedException)
        {
            pattern.Fault("A pattern cannot look around, refer back, or repeat a part thousands of times.");
        }
        return null;
    }
}
