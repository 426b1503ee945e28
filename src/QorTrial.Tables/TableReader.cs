using System.Text;
using NodaTime;
using QorTrial.Domain;
using QorTrial.Tables;

namespace QorTrial.Application.Tables;

/// <summary>
/// Reads a CSV, Excel, SPSS or Stata table row by row, as docs/tables.md describes. No content makes it throw: whatever
/// is wrong, with the file, a row or a cell that is asked for, goes to <see cref="Faults"/>, so check those after the
/// last row. <see cref="Cells"/> has the typed cells.
/// </summary>
public sealed class TableReader : IDisposable
{
    private readonly Stream file;
    private readonly TableLimits limits;
    private readonly List<string> notices = [];
    private readonly TableLayout? layout;
    private readonly RowSource? rows;
    private readonly string[] header = [];

    /// <summary>By column: the check boxes that say, when ticked, that it has no value.</summary>
    private readonly int[][] missingBoxes = [];

    /// <summary>The columns of identifying values, each with what its faults say.</summary>
    private readonly Dictionary<int, string> concealed = [];
    private bool sawShortRow;

    /// <param name="file">
    /// Must be able to seek (see <see cref="Spool"/>). It is read from its start, and left open.
    /// </param>
    /// <param name="isExpected">
    /// Whether a text is the name of a column that the caller looks for. It tells the header from a title, and the
    /// sheet from others.
    /// </param>
    public TableReader(Stream file, TableOptions options, TableLimits limits, Func<string, bool> isExpected)
    {
        (this.file, Options, this.limits, Faults) = (file, options, limits, new(limits.ListedFaults));
        Warnings = new(this);
        try
        {
            layout = TableLayout.Of(file, options, limits, isExpected, notices);
            rows = layout.OpenAtHeader();
            header = HeaderOf(rows);
            (missingBoxes, Zones) = (options.Missing.BoxesIn(header), new(layout.Qualtrics.Zones));
            if (layout.LastHeaderRow > HeaderRow)
            {
                Notice($"The file has a Qualtrics header, which ends with row {layout.LastHeaderRow}.");
            }
        }
        catch (TableException failure)
        {
            Faults.Add(failure);
        }
    }

    public TableReader(Stream file, TableOptions options, TableLimits limits, params string[] expected)
        : this(file, options, limits, name => Array.Exists(expected, known => KeyOf(known) == KeyOf(name))) { }

    /// <summary>By column; "" for a column with no name. It has none if the file could not be opened.</summary>
    public IReadOnlyList<string> Header => header;

    public int HeaderRow => layout?.HeaderRow ?? 1;

    /// <summary>The current row, as a spreadsheet numbers it.</summary>
    public int Row => rows?.Row ?? 0;

    public TableFaults Faults { get; }

    /// <summary>What the reader took the file to mean, which the user must be shown.</summary>
    public IReadOnlyList<string> Notices => [.. notices, .. Warnings.Told()];

    internal TableOptions Options { get; }

    internal CellWarnings Warnings { get; }

    /// <summary>By column: the zone of its times, where that is not the zone of each row's site.</summary>
    internal Dictionary<int, DateTimeZone> Zones { get; } = [];

    /// <summary>The date from which a bare number counts its days; null where a bare number is no date.</summary>
    internal LocalDate? DayZero => layout?.DayZero;

    /// <summary>Semicolons are how spreadsheets save CSV where the decimal mark is a comma.</summary>
    internal bool HasSemicolons => layout?.Delimiter == ';';

    internal bool IsWorkbook => layout?.Width is not null;

    internal TableScan Scan => field ??= new(file, layout!, Options, header.Length, limits.Rows);

    private ILookup<string, int> ByName =>
        field ??= header.Index().ToLookup(at => at.Item, at => at.Index, StringComparer.OrdinalIgnoreCase);

    private ILookup<string, int> ByKey =>
        field ??= header
            .Select((name, column) => (Key: KeyOf(name), Column: column))
            .Where(at => at.Key.Length > 0)
            .ToLookup(at => at.Key, at => at.Column);

    /// <summary>The cell's text, without outer spaces or a spreadsheet's guards. Valid until the next row.</summary>
    public ReadOnlySpan<char> this[int column] => TextGuard.Remove(rows![column]);

    /// <summary>
    /// A name's letters and digits in lower case, so that <c>Screened on</c> and <c>screenedOn</c> are one name.
    /// Whatever parts two numbers becomes an underscore, so that <c>Q1.1</c> is <c>q1_1</c> and not <c>q11</c>.
    /// </summary>
    public static string KeyOf(string name)
    {
        var (key, isParted) = (new StringBuilder(name.Length), false);
        foreach (var letter in name)
        {
            if (char.IsLetterOrDigit(letter))
            {
                key.Append(isParted && char.IsDigit(letter) && key.Length > 0 && char.IsDigit(key[^1]) ? "_" : "");
                key.Append(char.ToLowerInvariant(letter));
            }

            isParted = !char.IsLetterOrDigit(letter);
        }

        return key.ToString();
    }

    /// <summary>
    /// The column with one of these names, the first of them that there is; null if none. Two columns of that name are
    /// a fault.
    /// </summary>
    public int? Find(params string[] names)
    {
        foreach (var name in names)
        {
            List<int> found = [.. ByName.Contains(name) ? ByName[name] : ByKey[KeyOf(name)]];
            if (found.Count > 1)
            {
                Faults.Add(
                    HeaderRow,
                    name,
                    $"Columns {LettersOf(found[0])} and {LettersOf(found[1])} both have this name. "
                        + "Rename or remove one."
                );
            }

            if (found.Count > 0)
            {
                return found[0];
            }
        }

        return null;
    }

    /// <summary>As <see cref="Find"/>, with a fault if there is none.</summary>
    public int? Require(params string[] names)
    {
        var found = Find(names);
        if (found is null && header.Length > 0)
        {
            Faults.Add(HeaderRow, null, $"There is no column {Quote.Of(names[0])}. {DescribeHeader()}");
        }

        return found;
    }

    /// <summary>True for a column with neither a name nor anything in it.</summary>
    public bool IsEmptyColumn(int column) => header[column].Length == 0 && !Scan.IsFilled(column);

    /// <summary>
    /// Moves to the next row that holds anything. False at the end, or where the file cannot be read further.
    /// </summary>
    public bool Read()
    {
        try
        {
            while (!Faults.EndedReading && rows!.Next())
            {
                // A sheet may keep the formats of empty rows far below its table.
                if (rows.Row > limits.Rows && rows.Width > 0)
                {
                    throw limits.TooManyRows;
                }

                if (rows.Row > layout!.LastHeaderRow && rows.FirstFilled() >= 0 && FitsHeader(rows))
                {
                    return true;
                }
            }
        }
        catch (TableException failure)
        {
            Faults.Add(failure);
        }

        return false;
    }

    /// <summary>Records a fault in a cell of the current row.</summary>
    public void Fault(int column, string cause) =>
        Faults.Add(Row, header[column].Length > 0 ? header[column] : LettersOf(column), WithoutCell(column, cause));

    public void Dispose()
    {
        rows?.Dispose();
        layout?.Dispose();
    }

    /// <summary>As a spreadsheet names a column: A, B, … AA.</summary>
    internal static string LettersOf(int column) =>
        (column >= 26 ? LettersOf((column / 26) - 1) : "") + (char)('A' + (column % 26));

    /// <summary>As <see cref="Find"/>, but only the letter case may differ.</summary>
    internal int? FindExactly(string name) => ByName.Contains(name) ? Find(name) : null;

    /// <summary>From now on, every fault in this column has this cause, which quotes nothing.</summary>
    internal void Conceal(int column, string cause) => concealed[column] = cause;

    internal bool IsConcealed(int column) => concealed.ContainsKey(column);

    internal CellKind KindOf(int column) => rows!.KindOf(column);

    /// <summary>The label that a statistical file gives the cell's number; null if there is none.</summary>
    internal string? LabelOf(int column) => layout!.Delimiter is null ? DecodeLabel(column) : null;

    /// <summary>The cell's label if it has one, and otherwise its text.</summary>
    internal ReadOnlySpan<char> Shown(int column) => LabelOf(column) ?? this[column];

    /// <summary>
    /// True if the cell has a missing-value code, or is a check box beside a ticked one that stands for a code.
    /// </summary>
    internal bool IsMissing(int column) =>
        !Options.Missing.IsEmpty
        && (Options.Missing.Has(this[column]) || (missingBoxes[column].Length > 0 && HasTicked(missingBoxes[column])));

    /// <summary>
    /// For a cell that gave no value: the id of the reason that its code stands for, or that of a ticked box beside it.
    /// </summary>
    internal string? MissingReasonOf(int column)
    {
        var codes = Options.Missing;
        if (codes.Has(this[column], out var reason))
        {
            return reason;
        }

        foreach (var box in missingBoxes[column].Where(box => Cells.YesNoOf(this[box]) == true))
        {
            codes.HasBox(MissingCodes.VariableOfBox(header[box])!, header[box], out reason);
        }

        if (reason is null && (reason = codes.StandardReasonOf(this[column])) is not null)
        {
            Notice($"REDCap's code {this[column].ToString().ToUpperInvariant()} was read as the reason {reason}.");
        }

        return reason;
    }

    /// <summary>The check boxes that stand for missing-value codes of the same variable as that column.</summary>
    internal int[] MissingBoxesOf(int column) => missingBoxes[column];

    /// <summary>Adds a notice that the user should act on.</summary>
    internal void Warn(string doubt) => Notice(CellWarnings.Prefix + doubt);

    internal void Notice(string notice)
    {
        if (!notices.Contains(notice))
        {
            notices.Add(notice);
        }
    }

    internal string DescribeHeader() =>
        Options.QuotesNoCell
            ? $"Row {HeaderRow} was read as the header."
            : $"The header has {string.Join(", ", header.Take(8).Select(Quote.Of))}{(header.Length > 8 ? ", …" : ".")}";

    // In a text file, empty cells after the header's last name are not columns. A row with a cell too many is therefore
    // noticed.
    private string[] HeaderOf(RowSource source)
    {
        if (source.FirstFilled(TableLimits.Columns) >= 0)
        {
            throw TableLimits.TooManyColumns;
        }

        var names = new string[Math.Min(layout!.Width ?? source.Width, TableLimits.Columns)];
        for (var column = 0; column < names.Length; column++)
        {
            names[column] = this[column].ToString();
        }

        var named = Array.FindLastIndex(names, name => name.Length > 0) + 1;
        return named == 0 ? throw new TableException("The header is empty.", source.Row)
            : layout.Delimiter is null ? names
            : names[..named];
    }

    private bool FitsHeader(RowSource source)
    {
        if (source.FirstFilled(header.Length) is >= 0 and var extra)
        {
            Faults.Add(
                Row,
                LettersOf(extra),
                $"{(Options.QuotesNoCell || concealed.Count > 0 ? "This cell" : Quote.Of(source[extra].ToString()))} lies past the header's last column. "
                    + "Name its column, or put quotes around a cell that holds the delimiter."
            );
            return false;
        }

        if (source.Width < header.Length && layout!.Delimiter is not null && !sawShortRow)
        {
            sawShortRow = true;
            Notice(
                $"Row {Row} is the first with fewer cells than the header. "
                    + "The cells that a row lacks at its end were read as blank."
            );
        }

        return true;
    }

    private string WithoutCell(int column, string cause)
    {
        if (concealed.TryGetValue(column, out var discreet))
        {
            return discreet;
        }

        if (!Options.QuotesNoCell)
        {
            return cause;
        }

        // A number is named without quotes. One of a few digits identifies nobody, and may also be a code or a limit.
        var text = Shown(column).ToString();
        cause = cause.Replace(Quote.Of(text), "this cell");
        cause = text.Length > 4 && !text.Any(char.IsLetter) ? cause.Replace(text, "this cell") : cause;
        return cause.StartsWith("this cell", StringComparison.Ordinal) ? $"T{cause[1..]}" : cause;
    }

    private string? DecodeLabel(int column)
    {
        try
        {
            return Faults.EndedReading ? null : rows!.LabelOf(column);
        }
        catch (TableException failure)
        {
            Faults.Add(failure);
            return null;
        }
    }

    private bool HasTicked(int[] boxes) => Array.Exists(boxes, box => Cells.YesNoOf(this[box]) == true);
}
