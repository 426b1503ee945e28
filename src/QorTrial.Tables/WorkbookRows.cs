using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>The rows of an Excel workbook's sheet, with numbers in plain digits and dates in ISO 8601.</summary>
internal sealed class WorkbookRows : RowSource
{
    private readonly IExcelDataReader book;
    private readonly Dictionary<(int Row, int Column), string> errors;
    private string?[] cells = [];

    /// <summary>Opens on the sheet at that position, counted from 0.</summary>
    public WorkbookRows(Stream file, int sheet, Dictionary<(int Row, int Column), string> errors)
    {
        this.errors = errors;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        file.Position = 0;
        book = Guarded(() => ExcelReaderFactory.CreateReader(file, new() { LeaveOpen = true }));
        while (sheet-- > 0)
        {
            NextSheet();
        }
    }

    public string Sheet => book.Name ?? "";

    public bool IsHidden => book.VisibleState is not (null or "visible");

    public override int Width => cells.Length;

    /// <summary>
    /// True for xlsx and xls, whatever the file is called. Refuses a workbook that would unpack past the limit.
    /// </summary>
    public static bool Recognises(Stream file, TableLimits limits)
    {
        var start = new byte[4];
        file.Position = 0;
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (start is not [(byte)'P', (byte)'K', 3, 4])
        {
            return start is [0xD0, 0xCF, 0x11, 0xE0];
        }

        // No part is ever unpacked beyond the size that the archive states for it.
        var unpacked = Guarded(() =>
        {
            using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            return archive.Entries.Sum(entry => entry.Length);
        });
        return unpacked <= limits.UnpackedBytes
            ? true
            : throw TableException.TooLarge(
                $"The workbook unpacks to more than the limit of {TableLimits.Show(limits.UnpackedBytes)}. "
                    + "Save the sheet as CSV."
            );
    }

    /// <summary>On a damaged file the libraries fail with exceptions of any kind.</summary>
    public static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (OutOfMemoryException or TableException))
        {
            throw new TableException(
                failure is InvalidPasswordException
                    ? "The workbook is protected by a password. Save a copy without one."
                    : "This is not an Excel workbook, or it is damaged. Save the table again as xlsx or CSV."
            );
        }
    }

    public bool NextSheet()
    {
        Row = 0;
        return Guarded(book.NextResult);
    }

    public override bool Next()
    {
        if ((long)book.FieldCount * book.RowCount > TableLimits.SheetCells)
        {
            throw TableException.TooLarge(
                $"The sheet spans more than the limit of {TableLimits.SheetCells:N0} cells. "
                    + "Delete stray cells far from the table, or save it as CSV."
            );
        }

        if (!Guarded(book.Read))
        {
            return false;
        }

        Row++;
        cells = cells.Length == book.FieldCount ? cells : new string?[book.FieldCount];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = TextOf(column);
        }

        return true;
    }

    public override bool IsNumber(int column) => column < Width && book.GetValue(column) is double or int;

    public override void Dispose() => book.Dispose();

    protected override ReadOnlySpan<char> Raw(int column) => cells[column];

    private string? TextOf(int column) =>
        book.GetValue(column) switch
        {
            null => errors.GetValueOrDefault((Row, column)),
            double number => Digits(number, book.GetNumberFormatString(column)),
            int number => Digits(number, book.GetNumberFormatString(column)),
            bool flag => flag ? "TRUE" : "FALSE",
            DateTime time => Iso(time, book.GetNumberFormatString(column)),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture),
        };

    // Converting to decimal keeps the 15 digits that Excel shows. A cell whose format is all zeros is padded, because
    // that is how a sheet keeps an id's leading zeros.
    private static string Digits(double number, string? format) =>
        Math.Abs(number) is not < 1e28 ? number.ToString(CultureInfo.InvariantCulture)
        : double.IsInteger(number)
            ? number.ToString(
                format is { Length: > 1 } && !format.AsSpan().ContainsAnyExcept('0') ? format : "F0",
                CultureInfo.InvariantCulture
            )
        : ((decimal)number).ToString(CultureInfo.InvariantCulture);

    // A cell at midnight counts as a plain date, unless its format shows hours.
    private static string Iso(DateTime time, string? format) =>
        time.ToString(
            time.TimeOfDay == TimeSpan.Zero && format?.Contains('h', StringComparison.OrdinalIgnoreCase) != true
                ? "yyyy-MM-dd"
                : "yyyy-MM-dd'T'HH:mm:ss.FFF",
            CultureInfo.InvariantCulture
        );
}
