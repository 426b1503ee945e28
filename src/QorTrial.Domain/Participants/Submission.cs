using System.Collections.ObjectModel;
using NodaTime;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Protocols;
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

/// <summary>
/// A filled form, with its corrections applied: a questionnaire, a case report form, or a row of a log.
/// </summary>
/// <param name="Visit">Empty for a row of a log.</param>
/// <param name="Answers">The values that are numbers, as all of a questionnaire's are. A blank item is absent.</param>
/// <param name="Scores">A questionnaire's scales, or a form's calculated numbers.</param>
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
    /// <summary>Null if the numbers are all that there is.</summary>
    private IReadOnlyDictionary<string, FieldValue>? Mixed { get; init; }

    /// <summary>Every item's value, but for those among the scores. A blank item is absent.</summary>
    internal IReadOnlyDictionary<string, FieldValue> Values => Mixed ?? new NumberValues(Answers);

    /// <summary>By item, the id of the reason why it is blank.</summary>
    internal IReadOnlyDictionary<string, string> Missing { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>See <see cref="FormId.Occurrence"/>.</summary>
    internal int Occurrence { get; init; }

    internal FormId Form => new(Visit, Instrument) { Occurrence = Occurrence };

    internal bool IsLogRow => Visit == "";

    /// <summary>One with no value yet, which is no part of any record.</summary>
    internal static Submission Blank(FormId form, string site, CompletionTime completed, int protocolVersion) =>
        new(
            "",
            form.Visit,
            form.Instrument,
            site,
            completed,
            ReadOnlyDictionary<string, decimal>.Empty,
            ReadOnlyDictionary<string, decimal?>.Empty,
            ReadOnlyDictionary<string, string>.Empty,
            protocolVersion,
            "",
            default,
            SubmissionState.Current
        )
        {
            Occurrence = form.Occurrence,
        };

    /// <summary>Of an item or a score; null for a blank.</summary>
    internal FieldValue? ValueOf(string name) =>
        Mixed?.GetValueOrDefault(name)
        ?? (
            (Answers.TryGetValue(name, out var answer) ? answer : Scores.GetValueOrDefault(name)) is { } number
                ? FieldValue.Of(number)
                : null
        );

    internal Submission WithValues(IReadOnlyDictionary<string, FieldValue> values)
    {
        var numbers = NumberValues.Among(values);
        return this with { Answers = numbers, Mixed = numbers.Count == values.Count ? null : values };
    }

    /// <summary>The digests of its identifying values.</summary>
    internal IEnumerable<string> Digests => Mixed?.Values.Select(value => value.Digest).OfType<string>() ?? [];
}
