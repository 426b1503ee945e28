using System.Text;
using QorTrial.Application.Tables;
using QorTrial.Domain;

namespace QorTrial.Tables;

/// <summary>Where in a file its table is, and how to read the file from its start.</summary>
/// <param name="Delimiter">Null for a workbook.</param>
internal sealed record TableLayout(Func<RowSource> Open, int HeaderRow, char? Delimiter)
{
    private const int MostRowsAboveHeader = 30;

    public static TableLayout Of(
        Stream file,
        TableOptions options,
        TableLimits limits,
        Func<string, bool> isExpected,
        List<string> notices
    )
    {
        if (file.Length > limits.Bytes)
        {
            throw limits.TooManyBytes;
        }

        if (WorkbookRows.Recognises(file, limits))
        {
            return OfWorkbook(file, options, isExpected, notices);
        }

        var encoding = TextEncodings.Of(file, options.Encoding, notices);
        using var sample = DelimitedRows.TextOf(file, Encoding.GetEncoding(encoding.CodePage));
        var delimiter = Delimiters.Of(sample, options.DecimalMark);
        using var rows = new DelimitedRows(file, encoding, delimiter);
        var header = options.HeaderRow
            ?? FindHeader(rows, isExpected)?.Row
            ?? throw new TableException("The file is empty.");
        return new(() => new DelimitedRows(file, encoding, delimiter), header, delimiter);
    }

    /// <summary>The rows, with the header as the current one.</summary>
    public RowSource OpenAtHeader()
    {
        var rows = Open();
        while (rows.Row < HeaderRow)
        {
            if (!rows.Next())
            {
                rows.Dispose();
                throw new TableException($"The file ends before row {HeaderRow}, which the option 'header' names.");
            }
        }

        return rows;
    }

    private static TableLayout OfWorkbook(
        Stream file,
        TableOptions options,
        Func<string, bool> isExpected,
        List<string> notices
    )
    {
        List<string> names = [];
        List<(int Position, int Header, int Expected)> found = [];
        using var rows = new WorkbookRows(file, 0, []);
        do
        {
            var wanted = options.Sheet is null
                ? !rows.IsHidden
                : rows.Sheet.Trim().Equals(options.Sheet.Trim(), StringComparison.OrdinalIgnoreCase);
            if (wanted && FindHeader(rows, isExpected) is var (row, expected))
            {
                found.Add((names.Count, options.HeaderRow ?? row, expected));
            }

            names.Add(rows.Sheet);
        } while (rows.NextSheet());

        // A sheet of notes or a codebook may name a column or two by chance.
        var likely = found.FindAll(sheet => sheet.Expected * 2 >= found.Max(other => other.Expected));
        if (likely is not [var (position, header, _)])
        {
            throw new TableException(
                likely.Count > 1
                    ? "Several sheets could hold the table: "
                        + $"{string.Join(", ", likely.Select(sheet => Quote.Of(names[sheet.Position])))}. "
                        + "Name one with the option 'sheet'."
                : options.Sheet is null ? "The workbook is empty."
                : $"There is no table on a sheet {Quote.Of(options.Sheet)}. "
                    + $"The sheets are {string.Join(", ", names.Select(Quote.Of))}."
            );
        }

        if (found.Count > 1)
        {
            notices.Add($"The sheet {Quote.Of(names[position])} was read. To read another, set the option 'sheet'.");
        }

        var errors = WorkbookRows.Guarded(() => SheetErrors.Of(file, names[position]));
        return new(() => new WorkbookRows(file, position, errors), header, null);
    }

    // The first row with the most expected names. Where none has any, the first that is more than half as full as the
    // fullest.
    private static (int Row, int Expected)? FindHeader(RowSource rows, Func<string, bool> isExpected)
    {
        var (best, most) = (0, 0);
        List<int> numbers = [],
            fills = [];
        while (numbers.Count <= MostRowsAboveHeader && rows.Next())
        {
            var (filled, expected) = (0, 0);
            for (var column = 0; column < Math.Min(rows.Width, TableLimits.Columns); column++)
            {
                if (!rows[column].IsEmpty)
                {
                    (filled, expected) = (filled + 1, expected + (isExpected(rows[column].ToString()) ? 1 : 0));
                }
            }

            (best, most) = expected > most ? (rows.Row, expected) : (best, most);
            if (filled > 0)
            {
                numbers.Add(rows.Row);
                fills.Add(filled);
            }
        }

        return numbers.Count == 0
            ? null
            : (most > 0 ? best : numbers[fills.FindIndex(filled => filled * 2 > fills.Max())], most);
    }
}
