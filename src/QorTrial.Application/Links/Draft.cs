using NodaTime;
using QorTrial.Domain.Participants;

namespace QorTrial.Application.Links;

/// <summary>
/// The answers given so far to one form through one link. Staff cannot read it, and it is no part of the record.
/// </summary>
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

    /// <param name="changes">Null takes an answer back. Items that are absent stay as they are.</param>
    /// <param name="shownAt">When the page that sent them was made.</param>
    internal Draft With(IReadOnlyDictionary<string, decimal?> changes, Instant? shownAt, Instant now)
    {
        var answers = Answers
            .Where(answer => !changes.ContainsKey(answer.Key))
            .Concat(
                changes
                    .Where(change => change.Value is not null)
                    .Select(change => KeyValuePair.Create(change.Key, change.Value!.Value))
            );
        var spent = now - (new[] { shownAt, SavedAt }.Max() ?? now);
        return this with
        {
            Answers = answers.ToDictionary(),
            SavedAt = now,
            Milliseconds =
                Milliseconds + (spent > Duration.Zero && spent <= LongestPause ? (long)spent.TotalMilliseconds : 0),
        };
    }
}
