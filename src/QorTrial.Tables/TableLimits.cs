namespace QorTrial.Application.Tables;

/// <summary>The most that is read. Each limit is inclusive.</summary>
/// <param name="Rows">Counting the header and empty rows.</param>
/// <param name="UnpackedBytes">Of all the parts of a workbook, or the cases of a zsav file.</param>
public sealed record TableLimits(long Bytes, int Rows, long UnpackedBytes)
{
    public const int Columns = 5000;
    public const int RowCharacters = 1024 * 1024;
    public const long SheetCells = 200_000_000;

    /// <summary>For a file that a server receives.</summary>
    public static readonly TableLimits Upload = new(256L << 20, 2_000_000, 1L << 30);

    /// <summary>For a user's own file on their own machine.</summary>
    public static readonly TableLimits Local = new(long.MaxValue, int.MaxValue - 1, 4L << 30);

    /// <summary>Further faults are only counted.</summary>
    public int ListedFaults { get; init; } = 1000;

    internal TableException TooManyBytes =>
        TableException.TooLarge($"The file is larger than the limit of {Show(Bytes)}. Split it.");

    internal TableException TooManyRows =>
        TableException.TooLarge($"The table has more than the limit of {Rows:N0} rows. Split it.");

    /// <summary>The texts of a packed file may be as long in all as those of a CSV file could be.</summary>
    internal TableException TooMuchText =>
        TableException.TooLarge($"The table's cells hold more than the limit of {Bytes:N0} characters. Split it.");

    internal static TableException TooManyColumns =>
        TableException.TooLarge($"The table has more than the limit of {Columns:N0} columns.");

    internal static TableException TooManyCells =>
        TableException.TooLarge(
            $"The table spans more than the limit of {SheetCells:N0} cells. "
                + "Delete stray cells far from it, or save it as CSV."
        );

    internal static TableException TooLongCell =>
        TableException.TooLarge($"A cell is longer than the limit of {RowCharacters:N0} characters for a whole row.");

    internal static TableException TooLongRow(int row) =>
        TableException.TooLarge($"Row {row} is longer than the limit of {RowCharacters:N0} characters.");

    internal TableException TooMuchUnpacked(string what) =>
        TableException.TooLarge(
            $"The {what} unpacks to more than the limit of {Show(UnpackedBytes)}. Save the table as CSV."
        );

    /// <summary>For a file that states its size, which can then be refused unread.</summary>
    internal void CheckSize(long rows, int columns)
    {
        if (rows > Rows || rows * columns > SheetCells)
        {
            throw rows > Rows ? TooManyRows : TooManyCells;
        }
    }

    internal static string Show(long bytes) => bytes >= 1 << 20 ? $"{bytes >> 20:N0} MB" : $"{bytes:N0} bytes";
}
