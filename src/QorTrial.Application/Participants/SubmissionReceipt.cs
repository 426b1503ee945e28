using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Participants;

/// <param name="ScoreNotes">By scale: why its score is null, or that it was computed with blanks.</param>
public sealed record SubmissionReceipt(
    string Id,
    FormStatus Status,
    bool TimeUnverified,
    IReadOnlyDictionary<string, decimal?> Scores,
    IReadOnlyDictionary<string, string> ScoreNotes
) : Receipt;
