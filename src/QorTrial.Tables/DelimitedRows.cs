using System.Text;
using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>
/// The rows of a CSV or TSV file. Beyond RFC 4180 it takes any line end, and spaces around a quoted cell, as typed
/// files have them. A quotation mark that would swallow later rows is still an error.
/// </summary>
internal sealed class DelimitedRows(Stream file, Encoding encoding, char delimiter) : RowSource
{
    private const int End = -1;

    private readonly StreamReader text = TextOf(file, encoding);
    private readonly char[] input = new char[1 << 15];
    private char[] cells = new char[1 << 10];
    private int[] bounds = new int[64];
    private int position;
    private int buffered;
    private int length;
    private int width;

    public override int Width => width;

    public static StreamReader TextOf(Stream file, Encoding encoding)
    {
        file.Position = 0;
        return new(file, encoding, detectEncodingFromByteOrderMarks: false, 1 << 15, leaveOpen: true);
    }

    public override bool Next()
    {
        (length, width) = (0, 0);
        if (Peek() == End)
        {
            return false;
        }

        Row++;
        int stop;
        do
        {
            stop = ReadCell();
            if (++width == bounds.Length)
            {
                Grow(ref bounds);
            }

            bounds[width] = length;
        } while (stop == delimiter);

        // Some programs on Windows double the carriage return.
        if (stop == '\r' && Peek() == '\r' && position + 1 < buffered && input[position + 1] == '\n')
        {
            position++;
        }

        position += stop == '\r' && Peek() == '\n' ? 1 : 0;
        return true;
    }

    public override void Dispose() => text.Dispose();

    protected override ReadOnlySpan<char> Raw(int column) =>
        cells.AsSpan(bounds[column], bounds[column + 1] - bounds[column]);

    /// <returns>What ended the cell.</returns>
    private int ReadCell()
    {
        var (start, letter) = (length, Take());
        while (letter != delimiter && letter is ' ' or '\t' or '\u00A0' or '\uFEFF')
        {
            letter = Take();
        }

        if (letter == '"')
        {
            letter = ReadQuoted(start);
        }

        for (; !EndsCell(letter); letter = Take())
        {
            Append((char)letter);
        }

        return letter;
    }

    /// <returns>The first character that it did not use.</returns>
    private int ReadQuoted(int start)
    {
        int letter;
        while ((letter = Take()) != '"' || (letter = Take()) == '"')
        {
            Append(letter == End ? throw Unclosed() : (char)letter);
        }

        var closed = length;
        for (; !EndsCell(letter) && char.IsWhiteSpace((char)letter); letter = Take())
        {
            Append((char)letter);
        }

        if (EndsCell(letter))
        {
            return letter;
        }

        // Text goes on after the closing mark, so the marks were the text's own, as in: "Pain" study.
        var (inside, spaces) = (new string(cells, start, closed - start), new string(cells, closed, length - closed));
        length = inside.AsSpan().ContainsAny(delimiter, '\r', '\n') ? throw Unclosed() : start;
        foreach (var kept in $"\"{inside}\"{spaces}")
        {
            Append(kept);
        }

        return letter;
    }

    private bool EndsCell(int letter) => letter == delimiter || letter is '\n' or '\r' or End;

    private TableException Unclosed() =>
        new(
            "A quoted cell is not closed, or has text after its closing mark. "
                + "Inside quotes, write a quotation mark twice.",
            Row
        );

    private void Append(char letter)
    {
        if (length == cells.Length)
        {
            Grow(ref cells);
        }

        cells[length++] = letter;
    }

    private void Grow<T>(ref T[] array) =>
        Array.Resize(
            ref array,
            array.Length < TableLimits.RowCharacters
                ? array.Length * 2
                : throw new TableException(
                    $"The row is longer than the limit of {TableLimits.RowCharacters:N0} characters. "
                        + "Is a quotation mark never closed?",
                    Row
                )
        );

    private int Peek() => position < buffered || Fill() ? input[position] : End;

    private int Take() => position < buffered || Fill() ? input[position++] : End;

    private bool Fill()
    {
        try
        {
            (position, buffered) = (0, text.Read(input));
            return buffered > 0;
        }
        catch (DecoderFallbackException)
        {
            throw new TableException(
                $"After row {Row}, the file is not valid {encoding.WebName} text. "
                    + "Set the option 'encoding', or save it again as CSV UTF-8."
            );
        }
    }
}
