namespace QorTrial.Domain.Forms;

/// <summary>What a name in an expression leads to.</summary>
internal abstract record Source
{
    /// <summary>An item, a score, or a form's <c>FORM_complete</c>.</summary>
    /// <param name="Visit">Empty for a log and for the participant's fields.</param>
    /// <param name="Form">Empty for the participant's fields.</param>
    /// <param name="IsLatestFilled">
    /// True when it is read from a log or an unscheduled visit. Those have no place in the schedule, so their dates say
    /// which visits are earlier, and <paramref name="Visit"/> is only the last that may be.
    /// </param>
    public sealed record Value(string Visit, string Form, string Name, bool IsLatestFilled = false) : Source;

    /// <summary>What the protocol alone settles, such as the visit's id. Empty is a blank.</summary>
    public sealed record Constant(string Text) : Source;

    public sealed record ParticipantId : Source;

    public sealed record Site : Source;

    /// <summary>The number of the row or the occurrence that is being read.</summary>
    public sealed record Occurrence : Source;

    public sealed record Unknown(string Fault, bool IsAmbiguous = false) : Source;
}
