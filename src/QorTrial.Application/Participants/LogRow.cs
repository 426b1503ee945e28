using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Participants;

/// <summary>A row of a log.</summary>
/// <param name="Number">Counts from 1, and is never used again.</param>
/// <param name="Missing">By item, the reason why it is blank.</param>
/// <param name="Scores">The calculated numbers.</param>
internal sealed record LogRow(
    int Number,
    IReadOnlyDictionary<string, FieldValue> Answers,
    IReadOnlyDictionary<string, string> Missing,
    IReadOnlyDictionary<string, decimal?> Scores
) : Receipt
{
    /// <inheritdoc cref="ShownValues.Of" path="/param"/>
    public static LogRow Of(Submission row, bool identified) =>
        new(row.Occurrence, ShownValues.Of(row.Values, identified), row.Missing, row.Scores);

    public static string CursorOf(Submission row) => $"{row.Occurrence:D6}";
}
