using NodaTime;
using QorTrial.Domain.Alerts;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Alerts;

public class AlertTimeTests
{
    private static readonly Instant Start = Instant.FromUtc(2026, 3, 1, 0, 0);

    [Fact]
    public void Reminders_name_the_outstanding_forms_and_end_with_the_window()
    {
        var story = Operated(Week1WithTwoForms).At("2026-03-09T12:00").When(Form("week1", "2026-03-09"));

        Assert.Equal(
            [
                (Audience.Participant, InstantOf("2026-03-08T00:00", story.Book.Zone), "cesd"),
                (Audience.Site, InstantOf("2026-03-12T00:00", story.Book.Zone), "cesd"),
            ],
            Reminder.Of(story.Book).Select(reminder => (reminder.Audience, reminder.At, reminder.Instruments.Single()))
        );
        Assert.Empty(Reminder.Of(story.At("2026-03-13T00:00").Book));
    }

    [Fact]
    public void A_site_is_not_reminded_before_a_short_window_has_opened() =>
        Assert.All(
            Reminder.Of(
                Operated(
                    """{ id: am, anchor: surgery, day: 3, from: "06:00", until: "12:00", instruments: [vas] }"""
                ).Book
            ),
            reminder => Assert.Equal(reminder.Window.Opens, reminder.At)
        );

    [Fact]
    public void A_minor_deviation_never_escalates() =>
        Assert.Empty(Escalation.Of(Operated().TimerAt("2026-03-13T00:00").Then("Raised Missed week1 vas").Book));

    [Fact]
    public void Retries_begin_within_ten_seconds_and_go_on_for_over_a_day()
    {
        var waits = Enumerable
            .Range(1, 100)
            .Select(failures => DeliveryTimes.RetryAfter(failures, 0))
            .OfType<Duration>()
            .ToList();

        Assert.InRange(DeliveryTimes.RetryAfter(1, 1)!.Value.TotalSeconds, 1, 5);
        Assert.Equal(waits.Order(), waits);
        Assert.InRange(waits.Sum(wait => wait.TotalHours), 24, 48);
    }

    [Theory]
    [InlineData("2026-03-28T02:29", "2026-03-28T02:30")]
    [InlineData("2026-03-28T02:30", "2026-03-29T03:30")]
    public void A_digest_is_next_due_by_the_sites_clock(string now, string expected)
    {
        var rome = DateTimeZoneProviders.Tzdb["Europe/Rome"];

        Assert.Equal(InstantOf(expected, rome), DeliveryTimes.NextDigest(InstantOf(now, rome), new(2, 30), rome));
    }

    [Theory]
    [InlineData(100, 3, 0, false, 900)]
    [InlineData(30, 30, 0, false, 900)]
    [InlineData(31, 4, 0, true, 15)]
    [InlineData(31, 31, 60, true, 300)]
    [InlineData(31, 31, 600, true, 900)]
    public void A_flood_is_many_alerts_about_several_people_and_ends_by_its_own_pace(
        int alerts,
        int participants,
        int pause,
        bool flood,
        int quiet
    )
    {
        var burst = Enumerable
            .Range(0, alerts)
            .Aggregate(Burst.From(Start), (sofar, index) =>
                sofar.With($"p{index % participants}", Start + Duration.FromSeconds(index * pause))
            );

        Assert.Equal((flood, Duration.FromSeconds(quiet)), (burst.IsFlood(), burst.Ends() - burst.Last));
    }
}
