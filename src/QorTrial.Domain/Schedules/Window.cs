using NodaTime;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Schedules;

/// <summary>
/// When a visit is due. Both days count. The opening instant is inside the window; the closing instant is not.
/// </summary>
public sealed record Window(LocalDate FirstDay, LocalDate Target, LocalDate LastDay, Instant Opens, Instant Closes)
{
    public static Window Of(Visit visit, LocalDate anchor, DateTimeZone zone)
    {
        var target = anchor + visit.Offset;
        var (first, last) = (target.PlusDays(-visit.EarlyDays), target.PlusDays(visit.LateDays));
        var (opens, closes) = (At(first, visit.From ?? LocalTime.Midnight, zone), Closing(visit, last, zone));

        // A skipped opening time can move past the closing one. The window then opens at the clock change itself.
        return new(
            first,
            target,
            last,
            opens < closes ? opens : Instant.Min(StartOfInterval(opens, zone), closes),
            closes
        );
    }

    /// <summary>When the grace for typing in paper runs out: the closing time of day, that many days later.</summary>
    internal Instant MissedFrom(Visit visit, int graceDays, DateTimeZone zone) =>
        graceDays == 0 ? Closes : Closing(visit, LastDay.PlusDays(graceDays), zone);

    /// <summary>A form with no time is judged by its date alone.</summary>
    internal FormStatus Judge(CompletionTime completed) =>
        completed.At is { } at
            ? at < Opens
                ? FormStatus.Early
                : at < Closes
                    ? FormStatus.OnTime
                    : FormStatus.Late
            : completed.On < FirstDay
                ? FormStatus.Early
                : completed.On <= LastDay
                    ? FormStatus.OnTime
                    : FormStatus.Late;

    /// <summary>True when the form has no time, and falls on a day that the window covers only in part.</summary>
    internal bool LeavesHoursUnchecked(Visit visit, CompletionTime completed) =>
        completed.At is null
        && (
            (visit.From is not null && completed.On == FirstDay) || (visit.Until is not null && completed.On == LastDay)
        );

    /// <summary>A time that a clock change skips moves forward by the change; a repeated one takes the first.</summary>
    internal static Instant At(LocalDate date, LocalTime time, DateTimeZone zone) =>
        date.At(time).InZoneLeniently(zone).ToInstant();

    private static Instant StartOfInterval(Instant instant, DateTimeZone zone) =>
        zone.GetZoneInterval(instant) is { HasStart: true } interval && instant - interval.Start < Duration.FromDays(1)
            ? interval.Start
            : instant;

    private static Instant Closing(Visit visit, LocalDate last, DateTimeZone zone) =>
        visit.Until is { } until ? At(last, until, zone) : At(last.PlusDays(1), LocalTime.Midnight, zone);
}
