using QorTrial.Domain.Definitions;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms.Reading;

/// <summary>Reads a <c>min</c> and a <c>max</c>.</summary>
internal static class LimitReader
{
    /// <summary>The greatest size of a limit or of a criterion's value.</summary>
    public const decimal Largest = 1_000_000_000_000_000;

    public static bool AppliesTo(FieldType type) =>
        type is FieldType.Integer or FieldType.Number or FieldType.Date or FieldType.Time or FieldType.DateTime;

    public static Limits Read(FieldType type, Entry? least, Entry? most)
    {
        var (min, max) = (ReadOne(type, least), ReadOne(type, most));
        if (min is { Text: not Limits.Today } && max?.Text != Limits.Today && Limits.Compare(min, max, default) > 0)
        {
            most?.Fault($"'max' ({Limits.Show(max)}) is below 'min' ({Limits.Show(min)}).");
            return Limits.None;
        }
        return new(min, max);
    }

    private static FieldValue? ReadOne(FieldType type, Entry? entry)
    {
        if (entry is null || type is FieldType.Integer or FieldType.Number)
        {
            return entry?.Number(-Largest, Largest) is { } number ? FieldValue.Of(number) : null;
        }
        var text = IsoValues.WithT(entry.Scalar ?? "");
        var isDay = text == Limits.Today || IsoValues.IsDate(text);
        var (fits, expected) = type switch
        {
            FieldType.Time => (IsoValues.IsTime(text), "a time of day such as 09:30"),
            FieldType.Date => (isDay, $"'today' or {Dates.Expected}"),
            _ => (isDay || IsoValues.IsDateTime(text), "'today', a date, or a date and time such as 2026-03-04T09:30"),
        };
        if (!fits)
        {
            entry.Expected(expected);
        }
        return fits ? FieldValue.Of(text) : null;
    }
}
