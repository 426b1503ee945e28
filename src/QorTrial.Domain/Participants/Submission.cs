using NodaTime;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Participants;

public enum SubmissionState
{
    Current,

    /// <summary>True data that a repeat has replaced. No count includes it.</summary>
    Superseded,

    /// <summary>Entered in error.</summary>
    Voided,
}

/// <summary>A completed form, with its corrections applied.</summary>
/// <param name="Answers">Option codes by item. A blank item is absent.</param>
/// <param name="ScoreNotes">By scale: why its score is null, or that it was computed with blanks.</param>
/// <param name="RecordedAt">When it was first entered.</param>
public sealed record Submission(
    string Id,
    string Visit,
    string Instrument,
    string Site,
    CompletionTime Completed,
    IReadOnlyDictionary<string, decimal> Answers,
    IReadOnlyDictionary<string, decimal?> Scores,
    IReadOnlyDictionary<string, string> ScoreNotes,
    int ProtocolVersion,
    string Definition,
    Instant RecordedAt,
    SubmissionState State,
    int? SecondsToComplete = null
)
{
    internal FormId Form => new(Visit, Instrument);
}
