using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Schedules;

namespace QorTrial.Tables;

/// <summary>Dates and times as people write them.</summary>
internal static partial class DateText
{
    /// <summary>
    /// Each is null if the text is no date with its day and month in that order. The order matters only where the year
    /// comes last.
    /// </summary>
    public static (Moment? DayFirst, Moment? MonthFirst) Parse(string text)
    {
        var parts = Shape().Match(text).Groups;
        var dayFirst = parts[0].Success ? Read(parts, DateOrder.DayFirst) : null;
        return (dayFirst, parts["first"].Success ? Read(parts, DateOrder.MonthFirst) : dayFirst);
    }

    /// <summary>The order of day and month, if the text is a date in only one of the two.</summary>
    public static DateOrder? OrderShownBy(ReadOnlySpan<char> text) =>
        !YearLast().IsMatch(text)
            ? null
            : Parse(text.ToString()) switch
            {
                (not null, null) => DateOrder.DayFirst,
                (null, not null) => DateOrder.MonthFirst,
                _ => null,
            };

    /// <summary>
    /// Excel's count of days, with the time as a fraction. Only the years 1927 to 2118 are taken, so that a year or an
    /// age is no date.
    /// </summary>
    public static Moment? OfSerial(decimal days)
    {
        if (days is < 10_000 or >= 80_000)
        {
            return null;
        }

        var time = new LocalDate(1899, 12, 30).AtMidnight().PlusSeconds((long)decimal.Round(days * 86_400));
        return new(time.Date, decimal.IsInteger(days) ? null : time.TimeOfDay, null);
    }

    public static string WhyNot(string text) =>
        ShortYear().IsMatch(text)
            ? $"{Quote.Of(text)} has a year of two digits, which leaves the century and the order open. "
                + "Write the year in full, as in 2026-03-04."
            : $"Expected {Dates.Expected}, not {Quote.Of(text)}.";

    private static Moment? Read(GroupCollection parts, DateOrder order)
    {
        int Of(string name) => parts[name].Success ? int.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (month, day) =
            parts["name"].Success ? (MonthOf(parts["name"].Value), Of("day"))
            : !parts["first"].Success ? (Of("month"), Of("day"))
            : order == DateOrder.DayFirst ? (Of("second"), Of("first"))
            : (Of("first"), Of("second"));
        var iso = $"{Of("year"):0000}-{month:00}-{day:00}";
        if (!parts["hour"].Success)
        {
            return Moment.Parse(iso);
        }

        var half = parts["half"].Value.ToLowerInvariant();
        var hour =
            half.Length == 0 || Of("hour") > 12 ? Of("hour") : (Of("hour") % 12) + (half is "p" or "오후" ? 12 : 0);
        var offset =
            parts["sign"].Success ? $"{parts["sign"]}{Of("hours"):00}:{Of("minutes"):00}"
            : parts["utc"].Success ? "Z"
            : "";
        return half.Length > 0 && Of("hour") > 12
            ? null
            : Moment.Parse($"{iso}T{hour:00}:{parts["minute"]}{parts["seconds"].Value.Replace(',', '.')}{offset}");
    }

    // 0 for a word that begins no English month's name.
    private static int MonthOf(string name) =>
        1
        + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, month =>
            month.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );

    [GeneratedRegex(
        """
            ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
            ( (?<year>[0-9]{4}) [-/.년]\s? (?<month>[0-9]{1,2}) [-/.월]\s? (?<day>[0-9]{1,2}) [.일]?
            | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
            | (?<first>[0-9]{1,2}) [-/.]\s? (?<second>[0-9]{1,2}) [-/.]\s? (?<year>[0-9]{4})
            | (?<day>[0-9]{1,2}) (st|nd|rd|th)? [-/.\s]{0,2} (?<name>[a-z]{3,9}) [-/.,\s]{0,3} (?<year>[0-9]{4})
            | (?<name>[a-z]{3,9}) [-/.\s]{1,2} (?<day>[0-9]{1,2}) (st|nd|rd|th)? [-/,\s]{1,2} (?<year>[0-9]{4})
            | (?<year>[0-9]{4}) [-/\s] (?<name>[a-z]{3,9}) [-/\s] (?<day>[0-9]{1,2}) )
            ( (t|:|,?\s+) ((?<half>오전|오후)\s)? (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (?<seconds>:[0-9]{2}([.,][0-9]{1,9})?)?
              (\s?(?<half>[ap])\.?m\.?)?
              \s? (?<utc>z|utc|gmt)? ((?<sign>[+-]) (?<hours>[0-9]{1,2}) (:?(?<minutes>[0-9]{2}))?)? )?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Shape();

    [GeneratedRegex(@"^([a-zA-Z]{3,9},?\s+)?[0-9]{1,2}[-/.]\s?[0-9]{1,2}[-/.]\s?[0-9]{4}")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^[0-9]{1,2}[-/. ]([0-9]{1,2}|[a-zA-Z]{3,9})[-/. ][0-9]{2}(\s|$)")]
    private static partial Regex ShortYear();
}
