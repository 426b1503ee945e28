using System.Text;
using NodaTime;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Tables.Statistical;
using QorTrial.Tables.Workbooks;

namespace QorTrial.Tables;

/// <summary>Where in a file its table is, and how to read the file from its start.</summary>
/// <param name="Delimiter">Null unless it is a text file.</param>
internal sealed record TableLayout(Func<RowSource> Open, int HeaderRow, char? Delimiter = null) : IDisposable
{
    private const int MostRowsAboveHeader = 30;

    /// <summary>In a workbook, the columns up to the last that has anything in it. Otherwise the header says.</summary>
    public int? Width { get; private init; }

    /// <summary>The date from which a bare number counts its days; null where a bare number is no date.</summary>
    public LocalDate? DayZero { get; private init; } = DateText.DayZeroOf1900;

    public QualtricsHeader Qualtrics { get; private init; } = new(0, []);

    /// <summary>The table's first row is the one below.</summary>
    public int LastHeaderRow => Math.Max(HeaderRow, Qualtrics.LastRow);

    private WorkbookFile? Workbook { get; init; }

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

        Span<byte> start = new byte[80];
        file.Position = 0;
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        if (StatisticalFile.Open(file, start, options, limits, notices) is { } statistical)
        {
            return new(statistical.Rows, 1) { DayZero = null };
        }

        var workbook = WorkbookFile.Open(file, start, limits);
        try
        {
            var layout = workbook is null
                ? OfText(file, options, isExpected, notices)
                : OfWorkbook(workbook, options, isExpected, notices);
            using var rows = layout.OpenAtHeader();
            return layout with { Qualtrics = QualtricsHeader.Below(rows) };
        }
        catch
        {
            workbook?.Dispose();
            throw;
        }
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

    public void Dispose() => Workbook?.Dispose();

    private static TableLayout OfText(
        Stream file,
        TableOptions options,
        Func<string, bool> isExpected,
        List<string> notices
    )
    {
        var encoding = options is { MendsStrayBytes: true, Encoding: null }
            ? StrayBytes.EncodingOf(file, notices)
            : TextEncodings.Of(file, options.Encoding, notices);
        using var sample = DelimitedRows.TextOf(file, Encoding.GetEncoding(encoding.CodePage));
        var delimiter = Delimiters.Of(sample, options.DecimalMark);
        using var rows = new DelimitedRows(file, encoding, delimiter);
        var header = options.HeaderRow
            ?? FindHeader(rows, isExpected)?.Row
            ?? throw new TableException("The file is empty.");
        return new(() => new DelimitedRows(file, encoding, delimiter), header, delimiter);
    }

    private static TableLayout OfWorkbook(
        WorkbookFile workbook,
        TableOptions options,
        Func<string, bool> isExpected,
        List<string> notices
    )
    {
        List<(int Position, int Header, int Expected)> found = [];
        foreach (var (index, sheet) in workbook.Sheets.Index())
        {
            var wanted = options.Sheet is null
                ? !sheet.IsHidden
                : sheet.Name.Trim().Equals(options.Sheet.Trim(), StringComparison.OrdinalIgnoreCase);
            using var rows = wanted ? workbook.Rows(index) : null;
            if (rows is not null && FindHeader(rows, isExpected) is var (row, expected))
            {
                found.Add((index, options.HeaderRow ?? row, expected));
            }
        }

        // A sheet of notes or a codebook may name a column or two by chance.
        var most = found.Select(sheet => sheet.Expected).DefaultIfEmpty().Max();
        var likely = found.FindAll(sheet => sheet.Expected * 2 >= most);
        string NameOf(int sheet) => Quote.Of(workbook.Sheets[sheet].Name);
        if (likely is not [var (position, header, _)])
        {
            throw new TableException(
                likely.Count > 1
                    ? "Several sheets could hold the table: "
                        + $"{string.Join(", ", likely.Select(sheet => NameOf(sheet.Position)))}. "
                        + "Name one with the option 'sheet'."
                : options.Sheet is null ? "The workbook is empty."
                : $"There is no table on a sheet {Quote.Of(options.Sheet)}. "
                    + $"The sheets are {string.Join(", ", workbook.Sheets.Select(sheet => Quote.Of(sheet.Name)))}."
            );
        }

        if (found.Count > 1)
        {
            notices.Add($"The sheet {NameOf(position)} was read. To read another, set the option 'sheet'.");
        }

        return new(() => workbook.Rows(position), header)
        {
            Workbook = workbook,
            Width = workbook.WidthOf(position),
            DayZero = workbook.CountsFrom1904 ? DateText.DayZeroOf1904 : DateText.DayZeroOf1900,
        };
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
