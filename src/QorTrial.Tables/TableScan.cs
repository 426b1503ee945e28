using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>
/// What a whole table shows about its own conventions. It costs a pass over the file, so it is made only when a cell is
/// ambiguous.
/// </summary>
internal sealed class TableScan
{
    private readonly HashSet<DateOrder> orders = [];
    private readonly HashSet<(int Column, char Mark)> marks = [];
    private readonly bool[] filled;
    private readonly bool[] hasOtherThanWhole;

    /// <summary>
    /// Puts the position of <paramref name="file"/> back afterwards, so that the reader that asked for the scan can go
    /// on.
    /// </summary>
    public TableScan(Stream file, TableLayout layout, int columns, int mostRows)
    {
        (filled, hasOtherThanWhole) = (new bool[columns], new bool[columns]);
        var position = file.Position;
        try
        {
            using var rows = layout.OpenAtHeader();
            while (rows.Row < mostRows && rows.Next())
            {
                for (var column = 0; column < columns; column++)
                {
                    Note(rows, column);
                }
            }
        }
        catch (TableException)
        {
            // Ignore the fault here. The reader that asked for the scan will reach the same place, and report it.
        }
        finally
        {
            file.Position = position;
        }
    }

    /// <summary>Null if no date shows it, or dates show both.</summary>
    public DateOrder? Dates => orders.Count == 1 ? orders.First() : null;

    public bool MixesDateOrders => orders.Count > 1;

    /// <summary>Null if no number in the column shows it, or numbers show both.</summary>
    public char? DecimalMarkOf(int column) =>
        (marks.Contains((column, '.')), marks.Contains((column, ','))) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    public bool IsFilled(int column) => filled[column];

    /// <summary>
    /// True if every cell of the column is like <c>12.0</c>, as a program writes what it took for numbers.
    /// </summary>
    public bool HasOnlyWholeWithPoint(int column) => !hasOtherThanWhole[column];

    public static bool IsWholeWithPoint(ReadOnlySpan<char> text) =>
        text is [_, .., '.' or ',', '0'] && !text[..^2].ContainsAnyExceptInRange('0', '9');

    private void Note(RowSource rows, int column)
    {
        var text = rows[column];
        filled[column] |= !text.IsEmpty;
        hasOtherThanWhole[column] |= !text.IsEmpty && !IsWholeWithPoint(text);
        if (text.Length < 3 || rows.IsNumber(column))
        {
            return;
        }

        if (NumberText.MarkShownBy(text) is { } mark)
        {
            marks.Add((column, mark));
        }
        else if (DateText.OrderShownBy(text) is { } order)
        {
            orders.Add(order);
        }
    }
}
