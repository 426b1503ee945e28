namespace QorTrial.Application.Imports.Rows;

/// <summary>What a row says should hold for one participant.</summary>
/// <param name="Row">As a spreadsheet numbers it.</param>
internal abstract record ImportRow(int Row, string Participant)
{
    /// <summary>Why it changes stored values, if it does.</summary>
    public string? Reason { get; init; }

    /// <summary>
    /// True if some cell could not be read, and stands as a blank. The row is still decided, for the sake of its other
    /// faults.
    /// </summary>
    public bool IsFlawed { get; init; }

    /// <summary>Of the form's items, or of the participant's fields.</summary>
    public abstract RowValues Values { get; }

    /// <summary>Gives the commands that make it hold, which are none if it already does.</summary>
    public abstract void Enter(ParticipantImport import);

    /// <summary>What can be said of it only after all of the participant's rows have been entered.</summary>
    public abstract IEnumerable<RowRemark> Review(ParticipantImport import);
}

/// <param name="Text">The same for all rows that it concerns, so that it is told once.</param>
/// <param name="Example">A sentence about this very row.</param>
internal sealed record RowRemark(int Row, string Text, string? Example = null);
