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
    private readonly Dictionary<int, ShortDates> shortDates = [];
    private readonly Dictionary<int, DateOrder?> shortOrders = [];
    private readonly HashSet<(int Column, string Word)> blankWords = [];
    private readonly TableOptions options;
    private readonly bool[] hasOtherThanDates;
    private readonly bool[] filled;
    private readonly bool[] hasOtherThanWhole;
    private bool hasEmptyCell;

    /// <summary>
    /// Puts the position of <paramref name="file"/> back afterwards, so that the reader that asked for the scan can go
    /// on.
    /// </summary>
    public TableScan(Stream file, TableLayout layout, TableOptions options, int columns, int mostRows)
    {
        (this.options, hasOtherThanDates) = (options, new bool[columns]);
        (filled, hasOtherThanWhole) = (new bool[columns], new bool[columns]);
        var position = file.Position;
        try
        {
            using var rows = layout.OpenAtHeader();
            while (rows.Row < mostRows && rows.Next())
            {
                for (var column = 0; rows.Row > layout.LastHeaderRow && column < columns; column++)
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

    /// <summary>
    /// The order of a column's dates that have a year of two digits; null if the file does not show it. Other columns
    /// count only if they hold nothing but dates, since an id such as 01-25-03 says nothing about it.
    /// </summary>
    public DateOrder? ShortDatesOrder(int column)
    {
        if (orders.Count == 0 && !shortOrders.ContainsKey(column))
        {
            var all = new ShortDates();
            foreach (var (_, dates) in shortDates.Where(other => other.Key == column || !hasOtherThanDates[other.Key]))
            {
                all.Add(dates);
            }

            shortOrders[column] = all.Order;
        }

        return orders.Count > 0 ? Dates : shortOrders[column];
    }

    /// <summary>Null if no number in the column shows it, or numbers show both.</summary>
    public char? DecimalMarkOf(int column) =>
        (marks.Contains((column, '.')), marks.Contains((column, ','))) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    /// <summary>
    /// True if a program has written this word, such as NA, for every blank: the table has no empty cell, and has the
    /// word in several columns.
    /// </summary>
    public bool WritesBlanksAs(string word) =>
        !hasEmptyCell && blankWords.Where(found => found.Word == word).Skip(1).Any();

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
        if (text.IsEmpty)
        {
            hasEmptyCell = true;
            return;
        }

        if (Cells.SaysBlank(text))
        {
            blankWords.Add((column, text.ToString()));
        }

        filled[column] = true;
        hasOtherThanWhole[column] |= !IsWholeWithPoint(text);
        if (text.Length < 3 || rows.KindOf(column) != CellKind.Text)
        {
            hasOtherThanDates[column] =
                hasOtherThanDates[column]
                || (rows.KindOf(column) is not (CellKind.Date or CellKind.Month) && !IsBlank(text));
            return;
        }

        if (NumberText.MarkShownBy(text) is { } mark)
        {
            marks.Add((column, mark));
        }
        else if (
            DateText.DependsOnOrder(text) && DateText.Parse(text.ToString(), options.ThisYear) is { IsNone: false } date
        )
        {
            Note(date, column);
        }
        else if (!hasOtherThanDates[column])
        {
            hasOtherThanDates[column] = !IsBlank(text);
        }
    }

    private bool IsBlank(ReadOnlySpan<char> text) => Cells.SaysBlank(text) || options.Missing.Has(text);

    private void Note(DateReadings date, int column)
    {
        if (date.HasShortYear)
        {
            (shortDates.TryGetValue(column, out var known) ? known : shortDates[column] = new()).Add(date);
        }
        else if (date.DayFirst is null || date.MonthFirst is null)
        {
            orders.Add(date.DayFirst is null ? DateOrder.MonthFirst : DateOrder.DayFirst);
        }
    }
}
