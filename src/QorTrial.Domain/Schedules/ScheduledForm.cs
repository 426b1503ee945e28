using NodaTime;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Schedules;

public enum FormStatus
{
    /// <summary>Not received. Its anchor has no date, or only a planned one whose window has passed.</summary>
    Unscheduled,
    Upcoming,
    Open,

    /// <summary>Not received. The window has closed, but the grace for typing in paper has not run out.</summary>
    Overdue,
    Missed,

    /// <summary>
    /// Not received. The participant withdrew on or before the window's last day, or before it had a date.
    /// </summary>
    NotExpected,
    OnTime,
    Early,
    Late,

    /// <summary>Received. Its anchor has no confirmed date yet, so it is judged later.</summary>
    Received,
}

/// <summary>One instrument at one visit.</summary>
/// <param name="Visit">Empty for a row of a log.</param>
public readonly record struct FormId(string Visit, string Instrument)
{
    /// <summary>The highest number of an occurrence or a row.</summary>
    internal const int MostOccurrences = 99_999;

    /// <summary>Stands for the participant's fields.</summary>
    internal static readonly FormId OfFields = new("", "");

    /// <summary>
    /// From 1, which time an unscheduled visit happened or which row of a log it is; 0 at a scheduled visit.
    /// </summary>
    internal int Occurrence { get; init; }

    /// <summary>From the parts as JSON gives them, where what does not apply is null.</summary>
    internal static FormId Of(string? visit, string instrument, int? occurrence) =>
        new(visit ?? "", instrument) { Occurrence = occurrence ?? 0 };

    internal string? VisitOrNull => Visit == "" ? null : Visit;
    internal int? OccurrenceOrNull => Occurrence == 0 ? null : Occurrence;
}

/// <summary>A form of one participant, as it stands at one moment.</summary>
/// <param name="ProtocolVersion">The version that judges it.</param>
/// <param name="Site">The site that collected it, or is to collect it.</param>
/// <param name="Window">Null while its anchor has no date.</param>
/// <param name="Planned">True while the window rests on a date that is only planned.</param>
/// <param name="MissedFrom">
/// When it counts as missed if it has not been received; null while its anchor is not confirmed.
/// </param>
/// <param name="TooSoon">True when it followed its <c>after</c> visit by less than the least gap.</param>
/// <param name="TimeUnverified">True when a missing time left an hour limit or the gap unchecked.</param>
public sealed record ScheduledForm(
    Visit Visit,
    string Instrument,
    int ProtocolVersion,
    string Site,
    Window? Window,
    bool Planned,
    Instant? MissedFrom,
    FormStatus Status,
    Submission? Submission,
    bool TooSoon,
    bool TimeUnverified
)
{
    public FormId Id => new(Visit.Id, Instrument) { Occurrence = Occurrence };

    /// <summary>See <see cref="FormId.Occurrence"/>.</summary>
    internal int Occurrence { get; init; }

    /// <summary>
    /// An occurrence of an unscheduled visit's form, or a row of a log. It has no window to be judged by.
    /// </summary>
    internal static ScheduledForm Repeat(Visit visit, FormId id, int version, string site, Submission? submission) =>
        new(
            visit,
            id.Instrument,
            version,
            site,
            null,
            false,
            null,
            submission is null ? FormStatus.Unscheduled : FormStatus.Received,
            submission,
            false,
            false
        )
        {
            Occurrence = id.Occurrence,
        };

    /// <summary>True while the site may still be expected to collect it.</summary>
    public bool IsOutstanding =>
        Status is FormStatus.Unscheduled or FormStatus.Upcoming or FormStatus.Open or FormStatus.Overdue;
}
