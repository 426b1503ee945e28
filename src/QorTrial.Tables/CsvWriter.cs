using System.Buffers;
using System.Globalization;
using QorTrial.Tables;

namespace QorTrial.Application.Tables;

/// <summary>
/// Writes CSV in which no text can act as a formula and numbers stay numbers. <see cref="TableReader"/> reads each text
/// back as it was, outer spaces aside. To write to a response, fill a <see cref="StringWriter"/> and send it every so
/// many rows.
/// </summary>
public sealed class CsvWriter(TextWriter output)
{
    // Some spreadsheets split at semicolons or tabs, whatever the file uses.
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;|\t\"\r\n");
    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789.");

    private bool inRow;

    public void Text(ReadOnlySpan<char> text)
    {
        Separate();
        var quoted = text.ContainsAny(NeedsQuotes);
        if (quoted)
        {
            output.Write('"');
        }

        if (TextGuard.IsNeeded(text))
        {
            output.Write(TextGuard.Mark);
        }

        output.Write(quoted ? text.ToString().Replace("\"", "\"\"", StringComparison.Ordinal) + '"' : text);
    }

    /// <summary>With all its digits; an empty cell for null.</summary>
    public void Number(decimal? number)
    {
        Separate();
        Span<char> digits = stackalloc char[32];
        if (number is { } given && given.TryFormat(digits, out var length, default, CultureInfo.InvariantCulture))
        {
            output.Write(digits[..length]);
        }
    }

    /// <summary>
    /// Writes a cell of unknown type that was copied from another table. A negative number is not guarded as a formula
    /// would be, so that it stays a number.
    /// </summary>
    public void TextOrNumber(ReadOnlySpan<char> text)
    {
        if (
            text is ['-', .., >= '0' and <= '9']
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        )
        {
            Separate();
            output.Write(text);
        }
        else
        {
            Text(text);
        }
    }

    /// <summary>
    /// Writes an option's code. One such as -1, +2 or ++ can run nothing in a spreadsheet, so it is not guarded.
    /// </summary>
    internal void Code(ReadOnlySpan<char> code)
    {
        if (code.TrimStart("+-").ContainsAnyExcept(Digits))
        {
            Text(code);
        }
        else
        {
            Separate();
            output.Write(code);
        }
    }

    /// <summary>A whole row of texts, such as the header.</summary>
    public void Row(params IEnumerable<string?> texts)
    {
        foreach (var text in texts)
        {
            Text(text);
        }

        EndRow();
    }

    public void EndRow()
    {
        output.Write('\n');
        inRow = false;
    }

    private void Separate()
    {
        if (inRow)
        {
            output.Write(',');
        }

        inRow = true;
    }
}
