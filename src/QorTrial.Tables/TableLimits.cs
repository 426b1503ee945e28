namespace QorTrial.Application.Tables;

/// <summary>The most that is read. Each limit is inclusive.</summary>
/// <param name="Rows">Counting the header and empty rows.</param>
/// <param name="UnpackedBytes">Of all the parts of a workbook.</param>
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

    internal static string Show(long bytes) => bytes >= 1 << 20 ? $"{bytes >> 20:N0} MB" : $"{bytes:N0} bytes";
}
