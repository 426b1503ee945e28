using System.Globalization;
using System.Reflection;
using System.Text;
using ExcelDataReader;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Workbooks;

/// <summary>
/// A workbook that ExcelDataReader reads: xls, and the xlsx that Excel encrypts with its built-in password when
/// the workbook's structure is protected.
/// </summary>
internal sealed class BinaryWorkbook : WorkbookFile
{
    /// <summary>
    /// The library has no limits of its own. It is stopped once opening the file, or reading one row, has allocated
    /// this much and <see cref="AllocatedPerByte"/> for each byte of the file. Even a tiny protected workbook needs
    /// tens of megabytes, since deriving its key allocates in each of 100,000 rounds.
    /// </summary>
    private const long AllocatedAtLeast = 96L << 20;
    private const long AllocatedPerByte = 128;

    private readonly WatchedStream file;
    private readonly TableLimits limits;
    private readonly long mostAllocated;
    private readonly List<Sheet> sheets = [];
    private readonly List<int> widths = [];
    private long allocatedBefore;

    /// <summary>
    /// Opening a reader goes through the whole file, so one that is no longer in use is kept for the next.
    /// </summary>
    private IExcelDataReader? idle;

    public BinaryWorkbook(Stream file, TableLimits limits)
    {
        (this.file, this.limits) = (new(file, _ => CheckAllocated()), limits);
        mostAllocated = AllocatedAtLeast + (AllocatedPerByte * file.Length);
        idle = OpenReader();
        CountsFrom1904 = PropertyOf(PropertyOf(idle, "Workbook"), "IsDate1904") is true;
        do
        {
            sheets.Add(
                sheets.Count < Package.MostLinks
                    ? new(idle.Name ?? "", idle.VisibleState is not (null or "visible"))
                    : throw Package.TooManyParts
            );
            widths.Add(idle.FieldCount);
        } while (idle.NextResult());
    }

    public override IReadOnlyList<Sheet> Sheets => sheets;

    public override bool CountsFrom1904 { get; }

    private TableException TooMuchMemory =>
        TableException.TooLarge(
            $"Reading this workbook takes more memory than the limit of {TableLimits.Show(mostAllocated)} for a "
                + "file of its size and format. Save the table as xlsx, with no protection, or as CSV."
        );

    public override RowSource Rows(int sheet) =>
        Guarded(() =>
        {
            (var reader, idle) = (idle ?? OpenReader(), null);
            Metered(() =>
            {
                reader.Reset();
                return Enumerable.Range(0, sheet).All(_ => reader.NextResult());
            });
            return new SheetRows(this, reader);
        });

    public override int WidthOf(int sheet) => widths[sheet];

    public override void Dispose() => idle?.Dispose();

    // The library applies the date system to cells that are formatted as dates, but does not make it public. A test
    // reads a workbook of 1904, and so fails if an update renames these properties.
    private static object? PropertyOf(object? owner, string name) =>
        owner
            ?.GetType()
            .GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            ?.GetValue(owner);

    private IExcelDataReader OpenReader()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        file.Position = 0;
        return Metered(() => ExcelReaderFactory.CreateReader(file, new() { LeaveOpen = true }));
    }

    private T Metered<T>(Func<T> read)
    {
        allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            return Guarded(read);
        }
        catch (OutOfMemoryException)
        {
            // The library asks for as much as a record claims, all at once, and so before it can be stopped.
            throw TooMuchMemory;
        }
    }

    private void CheckAllocated()
    {
        if (GC.GetAllocatedBytesForCurrentThread() - allocatedBefore > mostAllocated)
        {
            throw TooMuchMemory;
        }
    }

    private sealed class SheetRows(BinaryWorkbook book, IExcelDataReader reader) : TypedRows(book.limits)
    {
        public override bool Next()
        {
            // The library makes each row as wide as the sheet claims to be.
            if (reader.FieldCount > MostColumns)
            {
                throw TableLimits.TooManyColumns;
            }

            if ((long)reader.FieldCount * reader.RowCount > TableLimits.SheetCells)
            {
                throw TableLimits.TooManyCells;
            }

            return book.Metered(ReadRow);
        }

        public override void Dispose()
        {
            book.idle?.Dispose();
            book.idle = reader;
        }

        private bool ReadRow()
        {
            if (!reader.Read())
            {
                return false;
            }

            BeginRow();
            for (var column = 0; column < reader.FieldCount; column++)
            {
                Set(column, CellOf(column));
            }

            return true;
        }

        private TypedCell CellOf(int column) =>
            reader.GetValue(column) switch
            {
                null => default,
                double number => TypedCell.Of(number, DigitsOf(column)),
                int number => TypedCell.Of(number, DigitsOf(column)),
                bool flag => TypedCell.Of(flag),
                DateTime time => TypedCell.Of(
                    time,
                    CellFormat.ShowsHoursIn(reader.GetNumberFormatString(column)),
                    time.Day == 1 && CellFormat.ShowsOnlyMonthIn(reader.GetNumberFormatString(column))
                ),
                var other => new(Convert.ToString(other, CultureInfo.InvariantCulture)),
            };

        private int DigitsOf(int column) => CellFormat.DigitsIn(reader.GetNumberFormatString(column));
    }
}
