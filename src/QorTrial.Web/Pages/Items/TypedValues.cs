using System.Globalization;
using System.Text.RegularExpressions;
using QorTrial.Domain;
using QorTrial.Domain.Definitions;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;

namespace QorTrial.Web.Pages.Items;

/// <summary>
/// Turns what an <c>ItemInput</c> posts into a value, and a value into what it shows. Whether the item may have that
/// value is for the domain to say. item-values.js takes the same steps.
/// </summary>
internal static partial class TypedValues
{
    /// <summary>What the box "None of these" posts. No option has an empty code.</summary>
    public const string None = "";

    private const int MostDigits = 28;

    /// <summary>Null for a blank, and for what cannot be read, which also gives a fault.</summary>
    /// <param name="texts">All that was posted under the input's name.</param>
    public static FieldValue? Read(Item item, IReadOnlyList<string> texts, DateOrder order, out string? fault)
    {
        fault = null;
        if (item.Type == FieldType.Choices)
        {
            fault =
                texts.Count > 1 && texts.Contains(None)
                    ? "'None of these' cannot be chosen together with an option."
                    : null;
            return texts.Count == 0 || fault is not null
                ? null
                : item.Tidy(FieldValue.OfCodes(texts.Where(code => code != None)));
        }
        if (texts is not [var first, ..] || Clean(first) is not { Length: > 0 } text)
        {
            return null;
        }

        var narrow = FormInput.Narrow(text);
        var value = item.Type switch
        {
            FieldType.Integer or FieldType.Number => Number(narrow, item.Type == FieldType.Integer),
            FieldType.Boolean => text is "true" or "false" ? FieldValue.Of(text == "true") : null,
            FieldType.Date => OfText(TypedDates.Date(narrow, order, item.IsPartial)),
            FieldType.Time => OfText(TypedDates.Time(narrow)),
            FieldType.DateTime => OfText(TypedDates.DateAndTime(narrow, order)),
            _ => FieldValue.Of(text),
        };
        fault = value is null ? $"Expected {Expected(item, order)}, not {Quote.Of(text)}." : null;
        return value;
    }

    /// <summary>What an input holds for a value, so that <see cref="Read"/> gives it back.</summary>
    public static string[] Write(Item item, FieldValue? value, DateOrder order) =>
        value?.Plain switch
        {
            null => [],
            { Codes: { } codes } => codes.Count == 0 ? [None] : [.. codes],
            { Text: { } text } => [IsDated(item) ? TypedDates.Write(text, order) : text],
            { Number: { } number } when item.Type == FieldType.Integer => [$"{FieldValue.Of(Decimals.Trim(number))}"],
            var plain => [$"{plain}"],
        };

    /// <summary>Completes "Expected …".</summary>
    public static string Expected(Item item, DateOrder order)
    {
        string Example(string iso) => TypedDates.Write(iso, order);
        return item.Type switch
        {
            FieldType.Integer => "a whole number such as 1200, with no mark between the thousands",
            FieldType.Number => "a number such as 12.5 or 1200, with no mark between the thousands",
            FieldType.Date when item.IsPartial =>
                $"a date such as {Example("2026-12-31")}, {Example("2026-12")} or 2026, with all four digits of the year",
            FieldType.Date => $"a date such as {Example("2026-12-31")}, with all four digits of the year",
            FieldType.Time => "a time such as 09:30 or 21:30",
            FieldType.DateTime =>
                $"a date and time such as {Example("2026-12-31T21:30")}, with all four digits of the year",
            _ => item.Shape?.Expected ?? "one of the answers offered",
        };
    }

    /// <summary>Such as "dd/mm/yyyy"; null for an item that is no date or time.</summary>
    public static string? PatternOf(Item item, DateOrder order) =>
        item.Type switch
        {
            FieldType.Date => TypedDates.Write("yyyy-mm-dd", order),
            FieldType.DateTime => TypedDates.Write("yyyy-mm-ddThh:mm", order),
            FieldType.Time => "hh:mm",
            _ => null,
        };

    /// <summary>
    /// How a typed value was understood, where a person could have meant something else; otherwise null.
    /// </summary>
    public static string? Understood(Item item, string typed, FieldValue? value) =>
        value switch
        {
            { Text: { } iso } when IsDated(item) => TypedDates.Spell(iso),
            { Text: { } time } when item.Type == FieldType.Time && time != Clean(typed) => time,
            { Number: { } number }
                when FormInput.Narrow(Clean(typed)) is var text && (text.Contains(',') || Thousands().IsMatch(text)) =>
                $"Read as the decimal {FieldValue.Of(Decimals.Trim(number))}",
            _ => null,
        };

    public static bool IsDated(Item item) => item.Type is FieldType.Date or FieldType.DateTime;

    /// <summary>Browsers post every line break as CR LF, whatever the page had.</summary>
    public static string Clean(string text) =>
        text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').Trim();

    private static FieldValue? OfText(string? text) => text is null ? null : FieldValue.Of(text);

    /// <summary>
    /// A decimal comma is taken, except where it could mark thousands, as in "1,200". For a whole number the same goes
    /// for "1.000".
    /// </summary>
    private static FieldValue? Number(string typed, bool isWhole)
    {
        var text = typed.Replace('−', '-');
        return
            NumberShape().IsMatch(text)
            && text.Count(char.IsAsciiDigit) <= MostDigits
            && !(Thousands().IsMatch(text) && (isWhole || text.Contains(',')))
            && decimal.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture) is var number
            && (!isWhole || decimal.IsInteger(number))
            ? FieldValue.Of(isWhole ? Decimals.Trim(number) : number)
            : null;
    }

    [GeneratedRegex(@"^[+-]?(?=[.,]?[0-9])[0-9]*([.,][0-9]*)?\z")]
    private static partial Regex NumberShape();

    [GeneratedRegex(@"^[+−-]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Thousands();
}
