namespace QorTrial.Domain.Instruments;

/// <param name="Scores">Every scale, in the order of the definition; null where it cannot be computed.</param>
/// <param name="Notes">
/// By scale: why its score is null, or that it was computed with blanks. Other scales have none.
/// </param>
public sealed record ScoreSheet(
    IReadOnlyDictionary<string, decimal?> Scores,
    IReadOnlyDictionary<string, string> Notes
);

public sealed record AnswerFault(string Item, string Message);
