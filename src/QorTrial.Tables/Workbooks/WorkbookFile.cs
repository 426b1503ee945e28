using ExcelDataReader.Exceptions;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Workbooks;

internal sealed record Sheet(string Name, bool IsHidden);

/// <summary>An Excel workbook in any of its formats. Any member may throw <see cref="TableException"/>.</summary>
internal abstract class WorkbookFile : IDisposable
{
    /// <summary>No sheet that Excel saves has more.</summary>
    public const int MostColumns = 16_384;

    public abstract IReadOnlyList<Sheet> Sheets { get; }

    /// <summary>True if its day 0 is 1 January 1904, as in workbooks that began on a Mac.</summary>
    public abstract bool CountsFrom1904 { get; }

    /// <summary>Null if the file is no workbook, whatever it is called.</summary>
    public static WorkbookFile? Open(Stream file, ReadOnlySpan<byte> start, TableLimits limits) =>
        start switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => Guarded(() => new XlsxWorkbook(new(file, limits), limits)),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Guarded(() => new BinaryWorkbook(file, limits)),
            _ => null,
        };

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

    /// <param name="sheet">Its position in <see cref="Sheets"/>.</param>
    public abstract RowSource Rows(int sheet);

    /// <summary>The columns up to the last that has anything in it, in any row.</summary>
    public abstract int WidthOf(int sheet);

    public abstract void Dispose();
}
