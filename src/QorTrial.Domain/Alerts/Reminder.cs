using NodaTime;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Alerts;

public enum Audience
{
    /// <summary>Reminded before the window closes.</summary>
    Site,

    /// <summary>Reminded when the window opens, of the forms that are theirs to fill in.</summary>
    Participant,
}

/// <summary>
/// A reminder of one visit's outstanding forms. It is due from <paramref name="At"/> until the window closes.
/// </summary>
/// <param name="Key">Equal for the same reminder, whenever it is worked out. A window that moves gets another.</param>
public sealed record Reminder(
    string Key,
    Audience Audience,
    string Visit,
    string Site,
    IReadOnlyList<string> Instruments,
    Window Window,
    Instant At
)
{
    /// <summary>
    /// Those that are due or still to come. Receipt, withdrawal and the closing of the window end one.
    /// </summary>
    public static IEnumerable<Reminder> Of(Casebook casebook)
    {
        var waiting = casebook.Schedule.Forms.Where(form =>
            form.Status is FormStatus.Upcoming or FormStatus.Open && casebook.Participant.Withdrawal is null
        );
        foreach (var visit in waiting.GroupBy(form => form.Visit.Id))
        {
            var (site, window) = (visit.First().Site, visit.First().Window!);
            Reminder To(Audience audience, IEnumerable<ScheduledForm> forms, Instant marks, Instant at) =>
                new(
                    $"reminder/{casebook.Participant.Key}/{visit.Key}/{audience}/{marks.ToUnixTimeSeconds()}",
                    audience,
                    visit.Key,
                    site,
                    [.. forms.Select(form => form.Instrument)],
                    window,
                    at
                );

            if (visit.Where(form => casebook.DefinitionOf(form).IsForParticipants).ToList() is { Count: > 0 } own)
            {
                yield return To(Audience.Participant, own, window.Opens, window.Opens);
            }
            yield return To(
                Audience.Site,
                visit,
                window.Closes,
                Instant.Max(window.Opens, window.Closes - casebook.Protocol.Alerts.RemindBefore)
            );
        }
    }
}
