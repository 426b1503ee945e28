using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Unfinished;

/// <summary>
/// What has been typed into a form that is not submitted yet. It is no part of the record, and may hold identifying
/// values and values that would be refused.
/// </summary>
/// <param name="Participant">The participant's present id, for lists.</param>
/// <param name="Site">The participant's present site.</param>
/// <param name="Occurrence">
/// Of an unscheduled visit. A log's row has no number until it is submitted, so there it only tells unfinished rows
/// apart.
/// </param>
/// <param name="Inputs">What the page's inputs held, by their names.</param>
/// <param name="Revision">New with each save.</param>
internal sealed record UnfinishedForm(
    string Id,
    string Study,
    string ParticipantKey,
    string Participant,
    string Site,
    string Visit,
    string Instrument,
    int Occurrence,
    IReadOnlyDictionary<string, string[]> Inputs,
    string Revision,
    string SavedBy,
    DateTimeOffset SavedAt
)
{
    internal FormId Form => FormId.Of(Visit, Instrument, Occurrence);

    public static string IdOf(string participantKey, FormId form) =>
        $"{participantKey}/{form.Visit}/{form.Instrument}/{form.Occurrence}";

    /// <summary>A record would otherwise print its values into a log.</summary>
    public override string ToString() => Id;
}
