using QorTrial.Domain;

namespace QorTrial.Application.Tables;

/// <param name="Row">As a spreadsheet numbers it; null for the file as a whole.</param>
/// <param name="Column">Its header; null for a whole row.</param>
public sealed record TableFault(int? Row, string? Column, string Cause)
{
    public string Place =>
        Row is null ? "file"
        : Column is null ? $"row {Row}"
        : $"row {Row}, column {Column}";

    public override string ToString() => Row is null ? Cause : $"{Place}: {Cause}";
}

/// <summary>The faults of one table, in the order in which they were found.</summary>
public sealed class TableFaults(int mostListed)
{
    /// <summary>Marks a refusal whose faults name places in a table, and not fields of a request.</summary>
    internal const string Code = "invalid-table";

    private readonly List<TableFault> listed = [];

    /// <summary>Includes those that are too many to list.</summary>
    public long Count { get; private set; }

    /// <summary>Ends with a count of the others, if there are too many.</summary>
    public IReadOnlyList<TableFault> Listed =>
        Count > mostListed
            ? [.. listed, new(null, null, $"Only the first {mostListed:N0} of {Count:N0} faults are listed.")]
            : listed;

    /// <summary>Says which limit ended the reading, if one did.</summary>
    internal string? PassedLimit { get; private set; }

    /// <summary>
    /// True if the file could not be read to its end, so that what seems to be absent from it may not be.
    /// </summary>
    internal bool EndedReading { get; private set; }

    public void Add(int? row, string? column, string cause)
    {
        if (++Count <= mostListed)
        {
            listed.Add(new(row, column, cause));
        }
    }

    /// <summary>
    /// Null if there is no fault. Past a limit it names only that, since the file was not read whole.
    /// </summary>
    public Refusal? ToRefusal() =>
        PassedLimit is { } limit ? Refusal.TooLarge("file", limit)
        : Count == 0 ? null
        : new(RefusalKind.Invalid, Code, [.. Listed.Select(fault => new Fault(fault.Place, fault.Cause))]);

    /// <summary>Adds the fault that ended the reading. It is listed first, even if the list is full.</summary>
    internal void Add(TableException failure)
    {
        PassedLimit ??= failure.IsPastLimit ? failure.Message : null;
        (Count, EndedReading) = (Count + 1, true);
        listed.Insert(0, new(failure.Row, null, failure.Message));
    }
}

/// <summary>The file cannot be read any further. <see cref="TableReader"/> turns it into a fault.</summary>
internal sealed class TableException(string message, int? row = null) : Exception(message)
{
    public int? Row => row;

    public bool IsPastLimit { get; private init; }

    public static TableException TooLarge(string message) => new(message) { IsPastLimit = true };
}
