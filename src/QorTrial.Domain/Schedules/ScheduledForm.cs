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
public readonly record struct FormId(string Visit, string Instrument);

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
    public FormId Id => new(Visit.Id, Instrument);

    /// <summary>True while the site may still be expected to collect it.</summary>
    public bool IsOutstanding =>
        Status is FormStatus.Unscheduled or FormStatus.Upcoming or FormStatus.Open or FormStatus.Overdue;
}
