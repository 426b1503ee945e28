using System.Globalization;
using System.Text.RegularExpressions;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Protocols;

namespace QorTrial.Web.Pages.Items;

/// <summary>
/// Reads dates and times as people type them, and gives ISO texts, or null. Nothing is guessed: a year has four digits,
/// and a day and a month in figures are in the site's order unless the year comes first. item-values.js takes the same
/// steps.
/// </summary>
internal static partial class TypedDates
{
    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12];

    /// <param name="partial">Also takes a year, or a month and a year.</param>
    public static string? Date(string typed, DateOrder order, bool partial)
    {
        string[] parts = DateShape().IsMatch(typed) ? [.. Parts().Matches(typed).Select(part => part.Value)] : [];
        return parts switch
        {
            // A year begins with 19, 20 or 21, which is no month, so at most one of the two readings is a date.
            [{ Length: 8 } run] when IsFigures(run) => Date($"{run[..4]}-{run[4..6]}-{run[6..]}", order, false)
                ?? Date($"{run[..2]}-{run[2..4]}-{run[4..]}", order, false),
            [var year] when partial => Iso(year),
            [var year, var month] when partial && IsYear(year) => Iso(year, month),
            [var month, var year] when partial => Iso(year, month),
            [var year, var month, var day] when IsYear(year) => Iso(year, month, day),
            [var month, var day, var year] when !IsFigures(month) => Iso(year, month, day),
            [var day, var month, var year] when !IsFigures(month) || order == DateOrder.Dmy => Iso(year, month, day),
            [var month, var day, var year] when order == DateOrder.Mdy => Iso(year, month, day),
            _ => null,
        };
    }

    public static string? Time(string typed)
    {
        if (TimeShape().Match(typed) is not { Success: true, Groups: var parts })
        {
            return null;
        }
        var hour = int.Parse(parts[1].Value, CultureInfo.InvariantCulture);
        if (parts[4].Success)
        {
            hour = hour is < 1 or > 12 ? 99 : (hour % 12) + (parts[4].Value is "p" or "P" ? 12 : 0);
        }
        var time = $"{hour:D2}:{parts[2]}{parts[3]}";
        return IsoValues.IsTime(time) ? time : null;
    }

    public static string? DateAndTime(string typed, DateOrder order) =>
        DateThenTime().Match(typed) is { Success: true, Groups: var parts }
        && Date(parts[1].Value, order, partial: false) is { } date
        && Time(parts[2].Value) is { } time
            ? $"{date}T{time}"
            : null;

    /// <summary>An ISO date, whole or partial and with any time, as the site would type it.</summary>
    public static string Write(string iso, DateOrder order) =>
        iso.Split('T') is [var date, var time] ? $"{Write(date, order)} {time}"
        : order == DateOrder.Ymd ? iso
        : iso.Split('-') switch
        {
            [var year, var month, var day] => order == DateOrder.Dmy
                ? $"{day}/{month}/{year}"
                : $"{month}/{day}/{year}",
            [var year, var month] => $"{month}/{year}",
            _ => iso,
        };

    /// <summary>The same with the month's name, which nobody misreads: "4 Mar 2026, 09:30".</summary>
    public static string Spell(string iso) =>
        iso.Split('T') is [var date, var time] ? $"{Spell(date)}, {time}"
        : iso.Split('-') is [var year, var month, .. var day]
        && int.TryParse(month, out var number)
        && number is > 0 and <= 12
            ? $"{day.FirstOrDefault()?.TrimStart('0')} {Months[number - 1][..3]} {year}".TrimStart()
        : iso;

    private static string? Iso(string year, string? month = null, string? day = null)
    {
        if (month is { Length: >= 3 })
        {
            month =
                $"{1 + Array.FindIndex(Months, name => name.StartsWith(month, StringComparison.OrdinalIgnoreCase))}";
        }
        var iso = string.Join('-', new[] { year, month?.PadLeft(2, '0'), day?.PadLeft(2, '0') }.OfType<string>());
        return IsYear(year) && (day is null ? IsoValues.IsPartialDate(iso) : IsoValues.IsDate(iso)) ? iso : null;
    }

    private static bool IsFigures(string part) => char.IsAsciiDigit(part[0]);

    private static bool IsYear(string part) => part.Length == 4 && IsFigures(part);

    [GeneratedRegex(@"^[0-9A-Za-z][0-9A-Za-z ./,년월일年月日-]{0,39}\z")]
    private static partial Regex DateShape();

    [GeneratedRegex("[0-9]+|[A-Za-z]+")]
    private static partial Regex Parts();

    [GeneratedRegex(@"^([0-9]{1,2})[:.h]?([0-9]{2})(:[0-9]{2})?(?: ?([AaPp])\.?[Mm]\.?)?\z")]
    private static partial Regex TimeShape();

    [GeneratedRegex(@"^(.{1,40})[Tt ]([0-9]{1,2}[:.h]?[0-9]{2}(?::[0-9]{2})?(?: ?[AaPp]\.?[Mm]\.?)?)\z")]
    private static partial Regex DateThenTime();
}
