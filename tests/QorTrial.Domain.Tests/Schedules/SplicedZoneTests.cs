using NodaTime;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Tests.Schedules;

public sealed class SplicedZoneTests
{
    /// <summary>Rome's clocks go forward at 01:00 UTC on this day. Those of Lagos stay at UTC+1.</summary>
    private static readonly Instant Change = Instant.FromUtc(2026, 3, 29, 1, 0);

    /// <summary>Summer time is abolished, brought in or moved, with the update at each hour near the change.</summary>
    [Theory]
    [InlineData("Europe/Rome", "Africa/Lagos")]
    [InlineData("Africa/Lagos", "Europe/Rome")]
    [InlineData("Europe/Rome", "Europe/Chisinau")]
    [InlineData("Europe/Rome", "Pacific/Auckland")]
    [InlineData("Pacific/Auckland", "Europe/Rome")]
    public void The_past_keeps_the_old_rules_and_every_local_time_finds_its_instant(string old, string updated)
    {
        var (before, after) = (DateTimeZoneProviders.Tzdb[old], DateTimeZoneProviders.Tzdb[updated]);
        foreach (var from in HoursAround(Change, 30))
        {
            var zone = SplicedZone.Of(before, after, from);
            foreach (var instant in HoursAround(from, 72))
            {
                var local = instant.InZone(zone).LocalDateTime;
                var found = zone.MapLocal(local);
                Assert.Contains(instant, new[] { found.First().ToInstant(), found.Last().ToInstant() });
                if (instant < from)
                {
                    Assert.Equal(local.InZoneLeniently(before).ToInstant(), local.InZoneLeniently(zone).ToInstant());
                    Assert.Equal(before.GetUtcOffset(instant), zone.GetUtcOffset(instant));
                }
                else if (instant >= from + Duration.FromDays(2))
                {
                    Assert.Equal(after.GetUtcOffset(instant), zone.GetUtcOffset(instant));
                }
            }
        }
    }

    [Fact]
    public void An_update_an_hour_before_an_abolished_change_is_in_time()
    {
        var (rome, lagos) = (DateTimeZoneProviders.Tzdb["Europe/Rome"], DateTimeZoneProviders.Tzdb["Africa/Lagos"]);

        var zone = SplicedZone.Of(rome, lagos, Change - Duration.FromHours(1));

        Assert.Equal(Change, SplicedZone.FirstDifference(rome, zone, Instant.FromUtc(2020, 1, 1, 0, 0)));
        Assert.Equal(Offset.FromHours(1), zone.GetUtcOffset(Change));
    }

    private static IEnumerable<Instant> HoursAround(Instant middle, int hours) =>
        Enumerable.Range(-hours, 2 * hours).Select(hour => middle + Duration.FromHours(hour));
}
