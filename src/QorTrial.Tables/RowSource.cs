using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>
/// A file's rows from its first, empty ones too, as text. Any member may throw <see cref="TableException"/>.
/// </summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>Counted from 1.</summary>
    public int Row { get; protected set; }

    /// <summary>The cells in this row. In a text file, that counts any empty ones at its end.</summary>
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

    /// <summary>The text of a cell that the file itself marks as a number has a decimal point.</summary>
    public virtual CellKind KindOf(int column) => CellKind.Text;

    /// <summary>The label that the file itself gives the cell's number; null if it gives none.</summary>
    public virtual string? LabelOf(int column) => null;

    public abstract bool Next();

    public abstract void Dispose();

    protected abstract ReadOnlySpan<char> Raw(int column);

    private static bool IsSpace(char letter) =>
        letter is <= ' ' or > '~'
        && (char.IsWhiteSpace(letter) || letter is '\u200B' or '\u2060' or '\uFEFF' or '\u001A');
}
