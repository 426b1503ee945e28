using QorTrial.Domain.Protocols;

namespace QorTrial.Tables.Values;

/// <summary>What a row gives for one item: a value, the id of the reason why it is blank, or neither.</summary>
internal readonly record struct CellValue(FieldValue? Value, string? Reason = null)
{
    /// <summary>
    /// Boxes that all hold 0. Whether that says "none of these" or nothing depends on whether the item was asked.
    /// </summary>
    public static readonly CellValue Unticked = new(FieldValue.OfCodes([]));

    public bool IsUnticked => ReferenceEquals(Value, Unticked.Value);
}

/// <summary>The column, or the columns, that hold one item's values.</summary>
internal interface IValueSource
{
    /// <summary>From the current row. A bad cell is recorded in the table's faults, and gives a blank.</summary>
    CellValue Read();
}
