using NodaTime;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Links;

/// <summary>
/// The answers given so far to one form through one link. Staff cannot read it, and it is no part of the record.
/// </summary>
/// <param name="Answers">Those that are numbers.</param>
/// <param name="Wording">
/// What the first answer was given to. The form goes on in those words if new ones are loaded.
/// </param>
/// <param name="Milliseconds">The time spent on the form, without breaks.</param>
public sealed record Draft(
    string Id,
    string Link,
    string ParticipantKey,
    string Visit,
    string Instrument,
    DateTimeOffset ExpiresAt,
    IReadOnlyDictionary<string, decimal> Answers,
    WordingUsed? Wording,
    Instant? SavedAt,
    long Milliseconds
)
{
    /// <summary>A longer pause is a break.</summary>
    private static readonly Duration LongestPause = Duration.FromMinutes(15);

    /// <summary>The answers that are not numbers. Null in a draft that was stored before there were any.</summary>
    public IReadOnlyDictionary<string, FieldValue>? OtherAnswers { get; init; }

    /// <summary>Null when no time could be measured.</summary>
    internal int? Seconds => Milliseconds > 0 ? (int)((Milliseconds + 999) / 1000) : null;

    public override string ToString() => Id;

    internal static string IdOf(ParticipantLink link, string instrument) => $"{link.Name}/{instrument}";

    internal static Draft Empty(ParticipantLink link, string instrument) =>
        new(
            IdOf(link, instrument),
            link.Name,
            link.ParticipantKey,
            link.Visit,
            instrument,
            link.ExpiresAt.ToDateTimeOffset(),
            new Dictionary<string, decimal>(),
            null,
            null,
            0
        );

    /// <summary>Every answer, also to a question that a later change has made inapplicable.</summary>
    internal Dictionary<string, FieldValue> AllAnswers() =>
        new NumberValues(Answers).Concat(OtherAnswers?.AsEnumerable() ?? []).ToDictionary();

    /// <param name="changes">Null takes an answer back. Items that are absent stay as they are.</param>
    /// <param name="shownAt">When the page that sent them was made.</param>
    internal Draft With(IReadOnlyDictionary<string, FieldValue?> changes, Instant? shownAt, Instant now)
    {
        var answers = AllAnswers();
        foreach (var (item, value) in changes)
        {
            if (value is null)
            {
                answers.Remove(item);
            }
            else
            {
                answers[item] = value;
            }
        }

        var spent = now - (new[] { shownAt, SavedAt }.Max() ?? now);
        return this with
        {
            Answers = NumberValues.Among(answers).ToDictionary(),
            OtherAnswers = answers.Where(answer => answer.Value.Number is null).ToDictionary(),
            SavedAt = now,
            Milliseconds =
                Milliseconds + (spent > Duration.Zero && spent <= LongestPause ? (long)spent.TotalMilliseconds : 0),
        };
    }
}
