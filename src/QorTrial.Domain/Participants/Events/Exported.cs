using QorTrial.Domain.Monitoring;

namespace QorTrial.Domain.Participants.Events;

/// <summary>How the data exports treat an event. The audit export holds every event, whatever this says.</summary>
/// <param name="Reason">What ODM gives as the reason for the change.</param>
internal abstract record Exported(FreeText? Reason)
{
    /// <summary>It changes values that the exports show. ODM gives each change with an audit record.</summary>
    public sealed record AsData(FreeText? Reason) : Exported(Reason);

    /// <summary>ODM gives it as an annotation, flagged with the state that it left the query in.</summary>
    public sealed record AsQueryStep(string Query, QueryState State, FreeText? Reason) : Exported(Reason);

    /// <summary>ODM gives it as a signature of the participant's record.</summary>
    public sealed record AsSignature(SignatureMeaning Meaning) : Exported(Reason: null);

    /// <summary>No data export shows it.</summary>
    public sealed record Nowhere() : Exported(Reason: null);
}
