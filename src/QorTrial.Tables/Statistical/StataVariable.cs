using System.Globalization;
using System.Text.RegularExpressions;

namespace QorTrial.Tables.Statistical;

internal enum StataType
{
    Byte,
    Short,
    Long,
    Float,
    Double,

    /// <summary>Of a fixed width.</summary>
    Text,

    /// <summary>Stata's strL: the case holds only a reference to a text that is stored after all the cases.</summary>
    LongText,
}

/// <summary>One variable of a Stata file, and how its number becomes a cell.</summary>
internal sealed partial class StataVariable(StataType type, int textWidth = 0) : StatisticalVariable
{
    private static readonly DateTime DayZero = new(1960, 1, 1);

    /// <summary>The months, as year and month, that began just after a leap second.</summary>
    private static readonly int[] AfterLeapSeconds =
    [
        .. (int[])[197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307],
        .. (int[])[198507, 198801, 199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901],
        .. (int[])[201207, 201507, 201701],
    ];

    /// <summary>
    /// The letter after <c>%t</c>: d counts days, c milliseconds, and C milliseconds with leap seconds.
    /// </summary>
    private char unit;
    private int digits;

    public StataType Type => type;

    /// <summary>The bytes that it takes in a case.</summary>
    public int Width =>
        type switch
        {
            StataType.Byte => 1,
            StataType.Short => 2,
            StataType.Long or StataType.Float => 4,
            StataType.Text => textWidth,
            _ => 8,
        };

    /// <summary>The name of its set of value labels; "" for none.</summary>
    public string LabelSet { get; set; } = "";

    /// <summary>Only its display format says that a number is a date, or an id with leading zeros.</summary>
    public void SetFormat(string format)
    {
        var parts = Format().Match(format).Groups;
        unit = parts["unit"].Success ? parts["unit"].Value[0] : default;
        digits = parts["digits"].Success ? int.Parse(parts["digits"].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>NaN for a missing value.</summary>
    /// <param name="hasLetteredMissing">
    /// From format 113 on, the 27 highest values of each type stand for <c>.</c> and <c>.a</c> to <c>.z</c>. Before
    /// that, only the highest was missing.
    /// </param>
    public double ReadNumber(ByteReader bytes, bool hasLetteredMissing)
    {
        var (bits, lettered) = (bytes.Unsigned(Width), hasLetteredMissing ? 26 : 0);
        var (number, firstMissing) = type switch
        {
            StataType.Byte => ((sbyte)bits, sbyte.MaxValue - lettered),
            StataType.Short => ((short)bits, short.MaxValue - lettered),
            StataType.Long => ((int)bits, int.MaxValue - lettered),
            StataType.Float => (Widened(BitConverter.Int32BitsToSingle((int)bits)), Math.ScaleB(1, 127)),
            _ => (BitConverter.Int64BitsToDouble(bits), Math.ScaleB(1, 1023)),
        };
        return number < firstMissing ? number : double.NaN;
    }

    public TypedCell CellOf(double number) =>
        (unit, double.IsFinite(number)) switch
        {
            (_, false) => default,
            ('d', _) when TypedCell.TimeAfter(DayZero, Math.Floor(number) * 86_400) is { } day => TypedCell.Of(
                day,
                showsHours: false
            ),
            ('c' or 'C', _) when TypedCell.TimeAfter(DayZero, number / 1000) is { } time => TypedCell.Of(
                unit == 'C' ? WithoutLeapSeconds(time) : time,
                showsHours: true
            ),
            _ => TypedCell.Of(number, digits),
        };

    // A float holds 71.3 as 71.30000305…. Its shortest spelling is what was typed.
    private static double Widened(float number) =>
        float.IsInteger(number)
            ? number
            : double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static DateTime WithoutLeapSeconds(DateTime time) =>
        AfterLeapSeconds.Aggregate(time, (earlier, month) =>
            (earlier.Year * 100) + earlier.Month >= month ? earlier.AddSeconds(-1) : earlier
        );

    [GeneratedRegex(@"^%-?(t?(?<unit>d)|t(?<unit>[cC])|0(?<digits>[0-9]{1,2})[.,]0f)")]
    private static partial Regex Format();
}
