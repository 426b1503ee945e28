using System.Globalization;

namespace QorTrial.Tables.Statistical;

/// <summary>One variable of an SPSS file, and how its bytes in a case become a cell.</summary>
/// <param name="offset">Where it starts in a case.</param>
/// <param name="format">Its print format: the type, the width and the decimals, a byte each.</param>
internal sealed class SpssVariable(int offset, int width, int format) : StatisticalVariable
{
    /// <summary>A case is a series of elements of this many bytes.</summary>
    public const int Element = 8;

    /// <summary>
    /// A longer text is stored as several variables, each with this many of its bytes and one unused.
    /// </summary>
    public const int Segment = 255;

    private static readonly DateTime DayZero = new(1582, 10, 14);

    private enum FormatType
    {
        LeadingZeros = 16,
        Date = 20,
        Time = 21,
        DateTime = 22,
        AmericanDate = 23,
        JulianDate = 24,
        DaysAndTime = 25,
        MonthYear = 28,
        QuarterYear = 29,
        WeekYear = 30,
        EuropeanDate = 38,
        SortableDate = 39,
        MinutesAndSeconds = 40,
        SortableDateTime = 41,
    }

    public int Offset => offset;

    /// <summary>The bytes of a text; 0 for a number.</summary>
    public int Width { get; set; } = width;

    /// <summary>The numbers that its author declared missing. Both ends are inclusive.</summary>
    public List<(double Low, double High)> MissingNumbers { get; } = [];

    public List<byte[]> MissingTexts { get; } = [];

    public static ReadOnlySpan<byte> Unpadded(ReadOnlySpan<byte> text) => text.TrimEnd(" \0"u8);

    public TypedCell CellOf(double number)
    {
        // The system-missing value is the lowest number that there is.
        if (!double.IsFinite(number) || number == double.MinValue || IsDeclaredMissing(number))
        {
            return default;
        }

        return ((FormatType)((format >> 16) & 0xFF), TypedCell.TimeAfter(DayZero, number)) switch
        {
            (FormatType.LeadingZeros, _) => TypedCell.Of(number, (format >> 8) & 0xFF),
            (FormatType.DateTime or FormatType.SortableDateTime, { } time) => TypedCell.Of(time, showsHours: true),
            (
                FormatType.Date
                    or FormatType.AmericanDate
                    or FormatType.JulianDate
                    or FormatType.EuropeanDate
                    or FormatType.SortableDate,
                { } time
            ) => TypedCell.Of(time, showsHours: false),

            // These name no day, so they must not pass for the first day of their period.
            (FormatType.MonthYear or FormatType.QuarterYear or FormatType.WeekYear, { } time) => new(
                time.ToString("yyyy-MM", CultureInfo.InvariantCulture)
            ),
            (FormatType.Time or FormatType.DaysAndTime or FormatType.MinutesAndSeconds, { } time) => TypedCell.Of(
                time - DayZero
            ),
            _ => TypedCell.Of(number),
        };
    }

    public TypedCell CellOf(ReadOnlySpan<byte> wholeCase, FileText text)
    {
        var bytes = Unpadded(Width <= Segment ? wholeCase.Slice(offset, Width) : Joined(wholeCase));
        foreach (var missing in MissingTexts)
        {
            if (bytes.SequenceEqual(missing))
            {
                return default;
            }
        }

        return new(text.Decode(bytes));
    }

    private bool IsDeclaredMissing(double number)
    {
        foreach (var (low, high) in MissingNumbers)
        {
            if (number >= low && number <= high)
            {
                return true;
            }
        }

        return false;
    }

    private byte[] Joined(ReadOnlySpan<byte> wholeCase)
    {
        var joined = new byte[Width];
        for (var start = 0; start < Width; start += Segment)
        {
            wholeCase
                .Slice(offset + (start / Segment * (Segment + 1)), Math.Min(Segment, Width - start))
                .CopyTo(joined.AsSpan(start));
        }

        return joined;
    }
}
