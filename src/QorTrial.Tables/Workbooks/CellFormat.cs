using ExcelNumberFormat;

namespace QorTrial.Tables.Workbooks;

/// <summary>
/// What a cell's number format says about its number. To Excel, a date is only a number with such a format.
/// </summary>
/// <param name="Digits">The number of zeros in a format that has nothing else, such as <c>000</c>.</param>
internal sealed record CellFormat(bool IsDate, bool IsDuration, bool ShowsHours, int Digits)
{
    public static readonly CellFormat General = new(false, false, false, 0);

    /// <summary>Excel allows 255 characters.</summary>
    private const int Longest = 1000;

    private const int SecondsPerDay = 86_400;

    private static readonly CellFormat Date = General with { IsDate = true };
    private static readonly CellFormat Time = Date with { ShowsHours = true };
    private static readonly CellFormat Month = Date with { ShowsOnlyMonth = true };

    private bool ShowsOnlyMonth { get; init; }

    public static CellFormat Of(string? code) =>
        code is not { Length: > 0 and <= Longest } ? General
        : DigitsIn(code) is > 0 and var digits ? General with { Digits = digits }
        : new NumberFormat(code) switch
        {
            { IsDateTimeFormat: true } => ShowsHoursIn(code) ? Time
            : ShowsOnlyMonthIn(code) ? Month
            : Date,
            { IsTimeSpanFormat: true } => General with { IsDuration = true },
            _ => General,
        };

    /// <summary>
    /// The formats that a file names without defining them (ECMA-376, part 1, 18.8.30). Those from 27 to 58 are Korean,
    /// Chinese and Japanese dates.
    /// </summary>
    public static CellFormat OfBuiltIn(int id) =>
        id switch
        {
            (>= 18 and <= 22) or 32 or 33 => Time,
            17 => Month,
            (>= 14 and <= 16) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58) => Date,
            46 => General with { IsDuration = true },
            _ => General,
        };

    public static int DigitsIn(string? code) =>
        code is { Length: <= Longest } && !code.AsSpan().ContainsAnyExcept('0') ? code.Length : 0;

    public static bool ShowsHoursIn(string? code) => code?.Contains('h', StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>What stands in brackets or quotes, such as a locale, is no part of the date.</summary>
    public static bool ShowsOnlyMonthIn(string? code) =>
        string.Concat((code ?? "").Split('[', ']', '"').Where((_, part) => part % 2 == 0)) is var shown
        && shown.AsSpan().ContainsAny('y', 'Y')
        && !shown.AsSpan().ContainsAny('d', 'D');

    public TypedCell CellOf(double number, bool countsFrom1904) =>
        IsDate && TimeOf(number, countsFrom1904) is { } time ? TypedCell.Of(time, ShowsHours, ShowsOnlyMonth)
        : IsDuration && Math.Abs(number) < 1e6 ? TypedCell.Of(TimeSpan.FromSeconds(Math.Round(number * SecondsPerDay)))
        : TypedCell.Of(number, Digits);

    // The 1900 system counts a 29 February 1900, which never was. The days before it therefore lie one day later.
    private static DateTime? TimeOf(double days, bool countsFrom1904) =>
        TypedCell.TimeAfter(
            countsFrom1904 ? new(1904, 1, 1) : new(1899, 12, days is >= 0 and < 60 ? 31 : 30),
            days * SecondsPerDay
        );
}
