using NodaTime;
using NodaTime.Text;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Alerts.Topics;

/// <summary>Times as a mail gives them: by the site's clock, in a form that reads the same in every language.</summary>
internal static class SiteTime
{
    private static readonly LocalDateTimePattern Pattern = LocalDateTimePattern.CreateWithInvariantCulture(
        "uuuu-MM-dd HH:mm"
    );

    public static string Of(Instant instant, DateTimeZone zone) =>
        $"{Pattern.Format(instant.InZone(zone).LocalDateTime)} ({zone.Id})";

    /// <summary>Midnight is given as 23:59 of the last day, since 00:00 of the next reads as a day more.</summary>
    public static string Closing(Window window, DateTimeZone zone) =>
        Of(
            window.Closes.InZone(zone).Date > window.LastDay ? window.Closes - Duration.FromMinutes(1) : window.Closes,
            zone
        );
}
