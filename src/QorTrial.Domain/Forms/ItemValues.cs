using NodaTime;
using QorTrial.Domain.Definitions;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Logic;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms;

/// <summary>Which values an item can hold, and how they read.</summary>
internal static class ItemValues
{
    /// <summary>As much as REDCap's notes hold.</summary>
    public const int LongestNote = 65_535;

    private const int OptionsNamed = 40;

    /// <summary>
    /// The value as it is stored. An empty text is a blank, only free text keeps its outer spaces, and ticked codes
    /// take the order of the options, so that the same answer is always the same value.
    /// </summary>
    public static FieldValue? Tidy(this Item item, FieldValue? value) =>
        value switch
        {
            { Text: { } text } when !FreeText.IsGiven(text) => null,
            { Text: { } text } when item.Type == FieldType.DateTime => FieldValue.Of(IsoValues.WithT(text.Trim())),
            { Text: { } text } when !item.IsFreeText || item.Shape is not null => FieldValue.Of(text.Trim()),
            { Codes: { } codes } => FieldValue.OfCodes(
                codes.Select(code => code.Trim()).Distinct().OrderBy(item.PositionOfOption)
            ),
            _ => value,
        };

    /// <summary>Why the item cannot hold this tidy value, or null if it can.</summary>
    /// <param name="today">What a limit of <c>today</c> means; null leaves such a limit unchecked.</param>
    public static string? FaultOf(this Item item, FieldValue value, LocalDate? today)
    {
        string Limit(FieldValue? limit) =>
            limit?.Text == Limits.Today ? $"the form's date ({today?.Iso()})" : Limits.Show(limit);

        return FaultOfType(item, value) is { } fault ? fault
            : item.Limits.IsBelow(value, today ?? new(1900, 1, 1))
                ? $"{value} is {(item.IsNumber ? "below the least" : "before the earliest")} possible value, {Limit(item.Limits.Min)}."
            : item.Limits.IsAbove(value, today ?? new(2199, 12, 31))
                ? $"{value} is {(item.IsNumber ? "above the greatest" : "after the latest")} possible value, {Limit(item.Limits.Max)}."
            : null;
    }

    /// <summary>A formula's result as a value of the item's type; blank if it cannot be one.</summary>
    public static FieldValue? ValueFrom(this Item item, LogicValue result)
    {
        var text = IsoValues.WithT(result.Text);
        var value = item.Type switch
        {
            _ when result.IsBlank => null,
            FieldType.Number => result.Number is { } number ? FieldValue.Of(Decimals.Trim(number)) : null,
            FieldType.Integer => result.Number is { } number
                ? FieldValue.Of(Decimals.Trim(decimal.Round(number, MidpointRounding.AwayFromZero)))
                : null,
            FieldType.Boolean => FieldValue.Of(result.IsTrue),
            FieldType.Date => FieldValue.Of(IsoValues.IsDateTime(text) ? text[..10] : text),
            FieldType.DateTime => FieldValue.Of(IsoValues.IsDate(text) ? $"{text}T00:00" : text),
            _ => FieldValue.Of(result.Text),
        };
        return value is not null && (item.IsFreeText ? FreeText.IsGiven(value.Text) : FaultOfType(item, value) is null)
            ? value
            : null;
    }

    /// <summary>
    /// What the record holds for a value. An identifying one is concealed, and keeps its digest while it stays the
    /// same.
    /// </summary>
    public static FieldValue? ToStore(this Item item, FieldValue? value, FieldValue? stored) =>
        value is null || !item.IsIdentifying ? value
        : value == stored?.Plain ? stored
        : Secret.Conceal(value);

    /// <summary>The codes that a value has chosen.</summary>
    public static IReadOnlyList<string> Chosen(this Item item, FieldValue value) =>
        item.Options.Count == 0 ? [] : value.Codes ?? [value.Text ?? value.ToString()];

    /// <summary>For people: an option's label, Yes or No, or the value as it is.</summary>
    public static string Show(this Item item, FieldValue value) =>
        value.Plain switch
        {
            null => value.ToString(),
            { Flag: { } flag } => flag ? "Yes" : "No",
            { Codes: [] } => "None of these",
            var plain when item.Options.Count > 0 => string.Join(
                ", ",
                item.Chosen(plain).Select(code => item.FindOption(code)?.Label ?? code)
            ),
            var plain => plain.Text ?? plain.ToString(),
        };

    private static string? FaultOfType(Item item, FieldValue value)
    {
        string? Unless(bool fits, string expected) => fits ? null : $"Expected {expected}, not {value}.";

        var text = value.Text ?? "";
        return item.Type switch
        {
            FieldType.Integer => Unless(value.Number is { } number && decimal.IsInteger(number), "a whole number"),
            FieldType.Number => Unless(value.Number is not null, "a number"),
            FieldType.Boolean => Unless(value.Flag is not null, "true or false"),
            FieldType.Choice when item.FindOption(text) is not null => null,
            FieldType.Choice => $"Expected one of {CodesOf(item)}, not {value}."
                + (item.FindOption($"{value}") is null ? "" : " A code is text: put it in quotes."),
            FieldType.Choices when value.Codes is null => Unless(false, $"a list of the codes {CodesOf(item)}"),
            FieldType.Choices => value.Codes.FirstOrDefault(code => item.FindOption(code) is null) is { } unknown
                ? $"Expected any of {CodesOf(item)}, not {Quote.Of(unknown)}."
                : null,
            FieldType.Date when item.IsPartial => Unless(
                IsoValues.IsDate(text) || IsoValues.IsPartialDate(text),
                "a date such as 2026-03-04, 2026-03 or 2026, in the years 1900 to 2199"
            ),
            FieldType.Date => Unless(Dates.Parse(text) is not null, Dates.Expected),
            FieldType.Time => Unless(IsoValues.IsTime(text), "a time of day such as 09:30"),
            FieldType.DateTime => Unless(
                IsoValues.IsDateTime(text),
                "a site-local date and time such as 2026-03-04T09:30, with no offset"
            ),
            FieldType.Display => "This is a heading or a paragraph, and takes no value.",
            _ when value.Text is null => Unless(false, "text"),
            _ when text.Length > item.LongestText => $"A text has at most {item.LongestText} characters.",
            _ when item.IsOneLine && text.AsSpan().ContainsAny('\r', '\n') =>
                "Expected one line of text. Only an item of type note takes several.",
            _ => item.Shape is { } shape ? Unless(shape.Fits(text), shape.Expected) : null,
        };
    }

    private static string CodesOf(Item item) =>
        string.Join(", ", item.Options.Take(OptionsNamed).Select(option => option.Code))
        + (item.Options.Count > OptionsNamed ? $" and {item.Options.Count - OptionsNamed} more" : "");
}
