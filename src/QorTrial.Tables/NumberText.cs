using System.Globalization;

namespace QorTrial.Tables;

/// <summary>Numbers as people write them.</summary>
internal static class NumberText
{
    /// <summary>
    /// Null unless it is a number with that decimal mark. Thousands may be set off by the other mark, a space or an
    /// apostrophe.
    /// </summary>
    public static decimal? Parse(ReadOnlySpan<char> text, char mark)
    {
        if (text.Length > 64)
        {
            return null;
        }

        Span<char> plain = stackalloc char[text.Length];
        var (length, digits, grouped, whole) = (0, 0, false, true);
        foreach (var letter in text)
        {
            if (letter != mark && letter is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\'' or '’')
            {
                if (!whole || (grouped ? digits != 3 : digits is < 1 or > 3 || plain[length - digits] == '0'))
                {
                    return null;
                }

                (digits, grouped) = (0, true);
                continue;
            }

            var ascii =
                letter == mark || (letter, mark) is ('．', '.') ? '.'
                : letter is '−' or '–' ? '-'
                : letter is >= '０' and <= '９' ? (char)(letter - '０' + '0')
                : letter;
            whole &= ascii is not ('.' or 'e' or 'E');
            digits += whole && char.IsAsciiDigit(ascii) ? 1 : 0;
            plain[length++] = ascii;
        }

        // The division drops trailing zeros, so that 3.0 is 3.
        return
            (!grouped || digits == 3)
            && !plain[..length].Contains('\0')
            && decimal.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number / 1.0000000000000000000000000000m
            : null;
    }

    /// <summary>For comparing with a known code. Where both marks fit, as in 1,234, the mark is the point.</summary>
    public static decimal? ParseWithEitherMark(ReadOnlySpan<char> text) =>
        Parse(text, '.') ?? (text.Contains(',') ? Parse(text, ',') : null);

    /// <summary>The decimal mark, if the text is a number with only one of the two.</summary>
    public static char? MarkShownBy(ReadOnlySpan<char> text) =>
        !text.ContainsAny('.', ',')
            ? null
            : (Parse(text, '.'), Parse(text, ',')) switch
            {
                (not null, null) => '.',
                (null, not null) => ',',
                _ => null,
            };
}
