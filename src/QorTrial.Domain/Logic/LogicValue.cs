using System.Globalization;

namespace QorTrial.Domain.Logic;

/// <summary>A blank, a number or a text. Dates and times are texts, and true and false are 1 and 0.</summary>
internal readonly struct LogicValue
{
    private const int LongestNumber = 60;

    // A text that reads as a number has both, so that the code "01" counts as 1 and is still written as "01".
    private readonly string? text;

    private LogicValue(string? text, decimal? number)
    {
        this.text = text;
        Number = number;
    }

    public static LogicValue Blank => default;

    /// <summary>Also of a text that reads as a number, with a decimal point or a decimal comma.</summary>
    public decimal? Number { get; }

    public bool IsBlank => text is null && Number is null;

    /// <summary>Everything is true but a blank and 0.</summary>
    public bool IsTrue => Number is { } number ? Arithmetic.Settle(number) != 0 : text is not null;

    /// <summary>Empty for a blank. A number has a decimal point and no trailing zeros.</summary>
    public string Text => text ?? (Number is { } number ? Write(number) : "");

    public static LogicValue Of(decimal number) => new(null, number);

    public static LogicValue Of(bool truth) => new(null, truth ? 1 : 0);

    /// <summary>An empty text is blank.</summary>
    public static LogicValue Of(string text) => string.IsNullOrEmpty(text) ? Blank : new(text, ReadNumber(text));

    public static LogicValue OrBlank(decimal? number) => new(null, number);

    /// <summary>The value as it leaves a calculation: a number has 14 significant digits, as in REDCap.</summary>
    public LogicValue AsResult() =>
        text is null && Number is { } number
            ? OrBlank(Arithmetic.Settle(number) == 0 ? 0 : Arithmetic.ToSignificant(number, 14))
            : this;

    public override string ToString() => Text;

    private static string Write(decimal number)
    {
        var written = number.ToString(CultureInfo.InvariantCulture);
        return written.Contains('.') ? written.TrimEnd('0').TrimEnd('.') : written;
    }

    private static decimal? ReadNumber(string text)
    {
        var trimmed = text.AsSpan().Trim(' ');

        // decimal.TryParse would overlook null characters at the end.
        if (trimmed.Length is 0 or > LongestNumber || trimmed[^1] == '\0')
        {
            return null;
        }

        Span<char> pointed = stackalloc char[trimmed.Length];
        trimmed.Replace(pointed, ',', '.');
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return decimal.TryParse(pointed, Plain, CultureInfo.InvariantCulture, out var number) ? number : null;
    }
}
