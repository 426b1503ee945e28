using NodaTime;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Alerts;

/// <summary>When something that could not leave at once is sent.</summary>
public static class DeliveryTimes
{
    private static readonly int[] RetrySeconds = [3, 30, 5 * 60, 30 * 60, 2 * 3600, 5 * 3600, 10 * 3600, 14 * 3600];

    /// <summary>Null when it is time to give up.</summary>
    /// <param name="jitter">From 0 to 1; it adds up to a fifth.</param>
    public static Duration? RetryAfter(int failures, double jitter) =>
        failures <= RetrySeconds.Length
            ? Duration.FromMilliseconds((long)(RetrySeconds[failures - 1] * (1000 + (200 * jitter))))
            : null;

    /// <summary>The first time after now at which a site's clock shows that time of day.</summary>
    public static Instant NextDigest(Instant now, LocalTime time, DateTimeZone zone) =>
        Enumerable
            .Range(0, 3)
            .Select(days => Window.At(now.InZone(zone).Date.PlusDays(days), time, zone))
            .First(at => at > now);
}
