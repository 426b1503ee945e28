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

    /// <summary>Gives the commands that make it hold, which are none if it already does.</summary>
    public abstract void Enter(ParticipantImport import);
}
