using System.Globalization;

namespace QorTrial.Tables;

/// <summary>What the file itself says that a cell holds. In a text file, every cell is text.</summary>
internal enum CellKind
{
    Text,
    Number,
    Date,

    /// <summary>
    /// A date that is shown without its day, as Excel keeps 2024-03. Its text has the month's first day.
    /// </summary>
    Month,
}

/// <summary>A cell of a file that has types, as text: numbers in plain digits, and dates in ISO 8601.</summary>
/// <param name="Text">Null for a blank.</param>
internal readonly record struct TypedCell(string? Text, CellKind Kind = CellKind.Text)
{
    /// <summary>Nearly every number in a table of answers is one of these, so their texts are made only once.</summary>
    private static readonly string[] SmallNumbers =
    [
        .. Enumerable.Range(0, 101).Select(number => number.ToString(CultureInfo.InvariantCulture)),
    ];

    /// <param name="digits">
    /// The least number of digits that a whole number is shown with. That is how a file keeps an id's leading zeros.
    /// </param>
    public static TypedCell Of(double number, int digits = 0) => new(TextOf(number, digits), CellKind.Number);

    /// <summary>A time at midnight counts as a plain date, unless the file shows it with its hours.</summary>
    public static TypedCell Of(DateTime time, bool showsHours, bool showsOnlyMonth = false) =>
        new(
            time.ToString(
                time.TimeOfDay == TimeSpan.Zero && !showsHours ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            ),
            showsOnlyMonth && time.Day == 1 ? CellKind.Month : CellKind.Date
        );

    public static TypedCell Of(TimeSpan duration) => new(duration.ToString("c", CultureInfo.InvariantCulture));

    public static TypedCell Of(bool flag) => new(flag ? "TRUE" : "FALSE");

    /// <summary>The time so many seconds after another, to the millisecond; null if no calendar has it.</summary>
    public static DateTime? TimeAfter(DateTime start, double seconds) =>
        seconds > (DateTime.MinValue - start).TotalSeconds + 1 && seconds < (DateTime.MaxValue - start).TotalSeconds - 1
            ? start.AddTicks((long)Math.Round(seconds * 1000) * TimeSpan.TicksPerMillisecond)
            : null;

    // Converting to decimal keeps the 15 digits that Excel shows, so that 0.1 + 0.2 is 0.3.
    private static string TextOf(double number, int digits) =>
        Math.Abs(number) is not < 1e28 ? number.ToString(CultureInfo.InvariantCulture)
        : !double.IsInteger(number) ? ((decimal)number).ToString(CultureInfo.InvariantCulture)
        : digits > 1 ? number.ToString(new string('0', digits), CultureInfo.InvariantCulture)
        : number >= 0 && number < SmallNumbers.Length ? SmallNumbers[(int)number]
        : number.ToString("F0", CultureInfo.InvariantCulture);
}
