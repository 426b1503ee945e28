using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using QorTrial.Application.Tables;
using QorTrial.Domain.Schedules;

namespace QorTrial.Tables;

/// <summary>A text as a date in each order of its parts; null where it is none in that order.</summary>
internal readonly record struct DateReadings(Moment? DayFirst, Moment? MonthFirst, Moment? YearFirst, bool HasShortYear)
{
    public bool IsNone => DayFirst is null && MonthFirst is null && YearFirst is null;

    /// <summary>True if the order makes no difference.</summary>
    public bool Agree => DayFirst == MonthFirst && DayFirst == YearFirst;

    public IEnumerable<LocalDate> Dates =>
        new[] { DayFirst, MonthFirst, YearFirst }.OfType<Moment>().Select(moment => moment.Date).Distinct();

    public Moment? In(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => DayFirst,
            DateOrder.MonthFirst => MonthFirst,
            _ => YearFirst,
        };
}

/// <summary>Dates and times as people write them.</summary>
internal static partial class DateText
{
    /// <summary>Two days early, since Excel counts from 1 and takes 1900 for a leap year.</summary>
    public static readonly LocalDate DayZeroOf1900 = new(1899, 12, 30);

    public static readonly LocalDate DayZeroOf1904 = new(1904, 1, 1);

    /// <param name="lastYear">A year of two digits is taken as the latest such year up to this one.</param>
    public static DateReadings Parse(string text, int lastYear)
    {
        var parts = Shape().Match(text).Groups;
        var (isShort, dependsOnOrder) = (parts["year"].Length == 2, parts["first"].Success);
        var dayFirst = parts[0].Success ? Read(parts, DateOrder.DayFirst, lastYear) : null;
        var yearFirst =
            !dependsOnOrder || !isShort ? dayFirst
            : parts["first"].Length == 2 ? Read(parts, DateOrder.YearFirst, lastYear)
            : null;
        return new(
            dayFirst,
            dependsOnOrder ? Read(parts, DateOrder.MonthFirst, lastYear) : dayFirst,
            yearFirst,
            isShort
        );
    }

    /// <summary>A quick test for a text that starts as 03/04/26 does.</summary>
    public static bool DependsOnOrder(ReadOnlySpan<char> text) => AllInDigits().IsMatch(text);

    /// <summary>
    /// Excel's count of days, with the time as a fraction. Only the days from 10,000 to 79,999 are taken, so that a
    /// year or an age is no date.
    /// </summary>
    public static Moment? OfSerial(decimal days, LocalDate dayZero)
    {
        if (days is < 10_000 or >= 80_000)
        {
            return null;
        }

        var time = dayZero.AtMidnight().PlusSeconds((long)decimal.Round(days * 86_400));
        return new(time.Date, decimal.IsInteger(days) ? null : time.TimeOfDay, null);
    }

    private static Moment? Read(GroupCollection parts, DateOrder order, int lastYear)
    {
        int Of(string name) => parts[name].Success ? int.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (year, month, day) =
            parts["name"].Success ? (Of("year"), MonthOf(parts["name"].Value), Of("day"))
            : !parts["first"].Success ? (Of("year"), Of("month"), Of("day"))
            : order == DateOrder.DayFirst ? (Of("year"), Of("second"), Of("first"))
            : order == DateOrder.MonthFirst ? (Of("year"), Of("first"), Of("second"))
            : (Of("first"), Of("second"), Of("year"));
        year = parts["year"].Length == 2 ? lastYear - ((lastYear - year) % 100) : year;
        var iso = $"{year:0000}-{month:00}-{day:00}";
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

    /// <summary>0 for a word that begins no English month's name.</summary>
    public static int MonthOf(string name) =>
        1
        + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, month =>
            month.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );

    [GeneratedRegex(
        """
            ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
            ( (?<year>[0-9]{4}) [-/.년]\s? (?<month>[0-9]{1,2}) [-/.월]\s? (?<day>[0-9]{1,2}) [.일]?
            | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
            | (?<year>[0-9]{2}) 년\s? (?<month>[0-9]{1,2}) 월\s? (?<day>[0-9]{1,2}) 일?
            | (?<first>[0-9]{1,2}) [-/.]\s? (?<second>[0-9]{1,2}) [-/.]\s? ((?<year>[0-9]{4}) | (?<year>[0-9]{2}) \.?)
            | (?<day>[0-9]{1,2}) (st|nd|rd|th)? [-/.\s]{0,2} (?<name>[a-z]{3,9}) [-/.,\s]{0,3} '? (?<year>[0-9]{2})
              # In "4 Mar 09:10:15", 09 is the hour. In "04MAR24:09:10:15", 24 is the year.
              (?! :[0-9]+:[0-9]+([^:0-9]|$) )
            | (?<name>[a-z]{3,9}) [-/.\s]{1,2} (?<day>[0-9]{1,2}) (st|nd|rd|th)? [-/,\s]{1,2} '? (?<year>[0-9]{2}) (?!:)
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

    [GeneratedRegex(@"^([a-zA-Z]{3,9},?\s+)?[0-9]{1,2}[-/.]\s?[0-9]{1,2}[-/.]\s?[0-9]{2}")]
    private static partial Regex AllInDigits();
}
