using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>
/// The rows of a workbook or a statistical file. Such a file may be compressed, or store a text once for many cells, so
/// its size says little about the table's. The limits are therefore checked here, cell by cell.
/// </summary>
internal abstract class TypedRows(TableLimits limits) : RowSource
{
    private TypedCell[] cells = new TypedCell[64];
    private int width;
    private int widest;
    private long rowCharacters;
    private long characters;

    /// <summary>The row ends with its last filled cell.</summary>
    public sealed override int Width => width;

    protected TableLimits Limits => limits;

    public sealed override CellKind KindOf(int column) => column < width ? cells[column].Kind : CellKind.Text;

    protected sealed override ReadOnlySpan<char> Raw(int column) => cells[column].Text;

    /// <summary>Moves on to a row that is empty until cells are set.</summary>
    protected void BeginRow()
    {
        cells.AsSpan(0, width).Clear();
        (Row, width, rowCharacters) = (Row + 1, 0, 0);
    }

    /// <param name="column">Counted from 0. The caller has made sure that it is no more than a sheet can have.</param>
    protected void Set(int column, TypedCell cell)
    {
        if (cell.Text is not { Length: > 0 and var length })
        {
            return;
        }

        (width, widest) = (Math.Max(width, column + 1), Math.Max(widest, column + 1));
        (rowCharacters, characters) = (rowCharacters + length, characters + length);
        if (rowCharacters > TableLimits.RowCharacters)
        {
            throw TableLimits.TooLongRow(Row);
        }

        if (characters > limits.Bytes)
        {
            throw limits.TooMuchText;
        }

        if ((long)Row * widest > TableLimits.SheetCells)
        {
            throw TableLimits.TooManyCells;
        }

        if (column >= cells.Length)
        {
            Array.Resize(ref cells, Math.Max(column + 1, cells.Length * 2));
        }

        cells[column] = cell;
    }
}
