using System.Text.RegularExpressions;

namespace QorTrial.Domain.Forms;

/// <summary>The dates and times of items, which are site-local and are stored as ISO 8601 texts.</summary>
internal static partial class IsoValues
{
    public static bool IsDate(string text) => text.Length == 10 && Dates.Parse(text) is not null;

    /// <summary>A year, or a year and a month.</summary>
    public static bool IsPartialDate(string text) => IsDate(text + "-01") || IsDate(text + "-01-01");

    public static bool IsTime(string text) => Time().IsMatch(text);

    public static bool IsDateTime(string text) =>
        text.Length > 11 && text[10] == 'T' && IsDate(text[..10]) && IsTime(text[11..]);

    /// <summary>Takes a space between a date and its time, as databases and spreadsheets write it.</summary>
    public static string WithT(string text) =>
        text.Length > 11 && text[10] == ' ' ? $"{text[..10]}T{text[11..]}" : text;

    [GeneratedRegex(@"^([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?\z")]
    private static partial Regex Time();
}
