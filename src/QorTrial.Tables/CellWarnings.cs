using QorTrial.Application.Tables;
using QorTrial.Domain;

namespace QorTrial.Tables;

/// <summary>
/// Cells that were taken as they stand, but may mean something else. They are gathered over the whole table, so that
/// each doubt is told once.
/// </summary>
internal sealed class CellWarnings(TableReader table)
{
    /// <summary>Begins a notice that the user should act on.</summary>
    public const string Prefix = "Warning: ";

    private const int MostNamed = 20;

    private readonly SortedDictionary<int, NumberSpread> spreads = [];
    private readonly SortedSet<int> twoReadings = [];
    private string? firstTwoReadings;

    public static bool IsWarning(string notice) => notice.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>Notes a number of the current row that could be a code for "no value".</summary>
    public void Watch(int column, decimal number)
    {
        // Whoever has declared the codes has said that other numbers are values.
        if (table.Options.Missing.IsEmpty && !table.IsConcealed(column))
        {
            (spreads.TryGetValue(column, out var spread) ? spread : spreads[column] = new()).Add(table.Row, number);
        }
    }

    /// <summary>
    /// Notes a cell of the current row that was read as a code, and as a label would be another answer.
    /// </summary>
    public void HasTwoReadings(int column, object asCode, object asLabel)
    {
        twoReadings.Add(column);
        firstTwoReadings ??= table.IsConcealed(column)
            ? $"In row {table.Row}, column {table.Header[column]}, a cell that is also a label was read as a code."
            : $"In row {table.Row}, column {table.Header[column]}, "
                + $"{Quote.Of(table[column].ToString())} was read as a code, "
                + $"which gives {asCode}. By its label it would be {asLabel}.";
    }

    public IEnumerable<string> Told()
    {
        if (firstTwoReadings is not null)
        {
            var names = twoReadings.Take(MostNamed).Select(column => table.Header[column]);
            yield return $"{Prefix}{firstTwoReadings} Codes and labels differ in {string.Join(", ", names)}"
                + (twoReadings.Count > MostNamed ? $" and {twoReadings.Count - MostNamed} more" : "")
                + ". Set the option 'values' to labels or codes, to say which the file has.";
        }

        foreach (var (column, spread) in spreads)
        {
            if (spread.LikelyCodes() is [var first, ..] codes)
            {
                yield return $"{Prefix}The column {Quote.Of(table.Header[column])} has "
                    + $"{string.Join(" and ", codes.Select(code => code.Number))}, "
                    + (codes.Sum(code => code.Count) is > 1 and var count ? $"{count:N0} times from row " : "in row ")
                    + $"{first.FirstRow}. That lies far from its other values, and was taken as a value. "
                    + "If it stands for no value, name it in the option 'missing'.";
            }
        }
    }
}
