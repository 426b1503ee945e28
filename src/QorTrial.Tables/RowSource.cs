using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>
/// A file's rows from its first, empty ones too, as text. Any member may throw <see cref="TableException"/>.
/// </summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>Counted from 1.</summary>
    public int Row { get; protected set; }

    /// <summary>The cells in this row, with any empty ones at its end.</summary>
    public abstract int Width { get; }

    /// <summary>Without outer spaces of any kind; empty past the row's end. Valid until the next row.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            var text = column < Width ? Raw(column) : [];
            while (text.Length > 0 && IsSpace(text[0]))
            {
                text = text[1..];
            }

            while (text.Length > 0 && IsSpace(text[^1]))
            {
                text = text[..^1];
            }

            return text;
        }
    }

    /// <summary>The first cell from that column on that is not empty; -1 if there is none.</summary>
    public int FirstFilled(int from = 0)
    {
        for (var column = from; column < Width; column++)
        {
            if (!this[column].IsEmpty)
            {
                return column;
            }
        }

        return -1;
    }

    /// <summary>True if the file itself marks the cell as a number, whose text then has a decimal point.</summary>
    public virtual bool IsNumber(int column) => false;

    public abstract bool Next();

    public abstract void Dispose();

    protected abstract ReadOnlySpan<char> Raw(int column);

    private static bool IsSpace(char letter) =>
        letter is <= ' ' or > '~'
        && (char.IsWhiteSpace(letter) || letter is '\u200B' or '\u2060' or '\uFEFF' or '\u001A');
}
