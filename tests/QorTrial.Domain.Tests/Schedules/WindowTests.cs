using NodaTime;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Schedules;

public sealed class WindowTests
{
    private const string Morning =
        """{ id: am, anchor: surgery, day: 3, window: { late: 2 }, from: "06:00", until: "12:00", instruments: [vas] }""";

    [Theory]
    [InlineData("2026-03-07T23:59:59.999999999", FormStatus.Upcoming, FormStatus.Early)]
    [InlineData("2026-03-08T00:00", FormStatus.Open, FormStatus.OnTime)]
    [InlineData("2026-03-07T15:00Z", FormStatus.Open, FormStatus.OnTime)]
    [InlineData("2026-03-12T23:59:59.999999999", FormStatus.Open, FormStatus.OnTime)]
    [InlineData("2026-03-13T00:00", FormStatus.Missed, FormStatus.Late)]
    [InlineData("2026-03-12T08:00-07:00", FormStatus.Missed, FormStatus.Late)]
    public void The_opening_instant_is_inside_and_the_closing_instant_outside(
        string time,
        FormStatus waiting,
        FormStatus received
    ) =>
        Operated()
            .At(time)
            .Shows("week1", waiting)
            .At("2026-06-01T12:00")
            .When(Form("week1", time))
            .Shows("week1", received);

    [Theory]
    [InlineData("2026-03-05T05:59:59", FormStatus.Early, false)]
    [InlineData("2026-03-05T06:00", FormStatus.OnTime, false)]
    [InlineData("2026-03-05T23:00", FormStatus.OnTime, false)]
    [InlineData("2026-03-07T01:00", FormStatus.OnTime, false)]
    [InlineData("2026-03-07T11:59:59", FormStatus.OnTime, false)]
    [InlineData("2026-03-07T12:00", FormStatus.Late, false)]
    [InlineData("2026-03-04", FormStatus.Early, false)]
    [InlineData("2026-03-05", FormStatus.OnTime, true)]
    [InlineData("2026-03-06", FormStatus.OnTime, false)]
    [InlineData("2026-03-07", FormStatus.OnTime, true)]
    [InlineData("2026-03-08", FormStatus.Late, false)]
    public void Hours_limit_only_the_first_and_last_day_and_need_a_time_to_be_checked(
        string time,
        FormStatus status,
        bool unverified
    )
    {
        var form = Operated(Morning).At("2026-04-01T12:00").When(Form("am", time)).Form("am");
        Assert.Equal((status, unverified), (form.Status, form.TimeUnverified));
    }

    [Theory]
    [InlineData(
        "from is skipped",
        "America/Los_Angeles",
        "2026-03-08",
        "from: '02:30'",
        "2026-03-08T03:30-07:00",
        "2026-03-09T00:00-07:00"
    )]
    [InlineData(
        "until is skipped",
        "America/Los_Angeles",
        "2026-03-08",
        "until: '02:30'",
        "2026-03-08T00:00-08:00",
        "2026-03-08T03:30-07:00"
    )]
    [InlineData(
        "from would pass until",
        "America/Los_Angeles",
        "2026-03-08",
        "from: '02:30', until: '03:15'",
        "2026-03-08T03:00-07:00",
        "2026-03-08T03:15-07:00"
    )]
    [InlineData(
        "both are repeated",
        "America/Los_Angeles",
        "2026-11-01",
        "from: '01:15', until: '01:45'",
        "2026-11-01T01:15-07:00",
        "2026-11-01T01:45-07:00"
    )]
    [InlineData(
        "half an hour is skipped",
        "Australia/Lord_Howe",
        "2026-10-04",
        "from: '02:15'",
        "2026-10-04T02:45+11:00",
        "2026-10-05T00:00+11:00"
    )]
    [InlineData(
        "the day starts at one",
        "America/Havana",
        "2026-03-08",
        "severity: minor",
        "2026-03-08T01:00-04:00",
        "2026-03-09T00:00-04:00"
    )]
    [InlineData(
        "the next day starts at one",
        "America/Havana",
        "2026-03-07",
        "severity: minor",
        "2026-03-07T00:00-05:00",
        "2026-03-08T01:00-04:00"
    )]
    [InlineData(
        "midnight comes twice",
        "America/Havana",
        "2023-11-05",
        "severity: minor",
        "2023-11-05T00:00-04:00",
        "2023-11-06T00:00-05:00"
    )]
    [InlineData(
        "the last hour comes twice",
        "America/Sao_Paulo",
        "2018-02-17",
        "severity: minor",
        "2018-02-17T00:00-02:00",
        "2018-02-18T00:00-03:00"
    )]
    [InlineData(
        "the next day does not exist",
        "Pacific/Apia",
        "2011-12-29",
        "severity: minor",
        "2011-12-29T00:00-10:00",
        "2011-12-31T00:00+14:00"
    )]
    public void A_window_follows_the_sites_clock_changes(
        string situation,
        string zone,
        string day,
        string hours,
        string opens,
        string closes
    )
    {
        var window = Enrolled($"{{ id: v, anchor: enrollment, day: 0, {hours}, instruments: [vas] }}", zone, on: day)
            .Form("v")
            .Window;
        Assert.Equal(
            (situation, InstantOf(opens, DateTimeZone.Utc), InstantOf(closes, DateTimeZone.Utc)),
            (situation, window.Opens, window.Closes)
        );
    }

    [Theory]
    [InlineData("2026-01-31", "months: 1", "2026-02-28")]
    [InlineData("2024-01-31", "months: 1", "2024-02-29")]
    [InlineData("2026-01-31", "months: 2", "2026-03-31")]
    [InlineData("2026-02-28", "months: 1", "2026-03-28")]
    [InlineData("2024-02-29", "months: 12", "2025-02-28")]
    [InlineData("2026-03-31", "months: -1", "2026-02-28")]
    [InlineData("2024-02-28", "day: 2", "2024-03-01")]
    [InlineData("2100-02-28", "day: 1", "2100-03-01")]
    [InlineData("2026-01-01", "day: -1", "2025-12-31")]
    public void The_target_counts_from_day_0_and_stops_at_the_end_of_a_month(
        string anchor,
        string offset,
        string target
    ) =>
        Assert.Equal(
            Day(target),
            Enrolled($"{{ id: v, anchor: enrollment, {offset}, instruments: [vas] }}", on: anchor)
                .Form("v")
                .Window.Target
        );

    [Fact]
    public void A_form_is_overdue_until_the_grace_for_paper_runs_out() =>
        Operated(grace: 2)
            .TimerAt("2026-03-13T00:00")
            .Then()
            .Shows("week1", FormStatus.Overdue)
            .TimerAt("2026-03-14T23:59:59")
            .Then()
            .Is(ParticipantStatus.Active)
            .TimerAt("2026-03-15T00:00")
            .Then("Raised Missed week1 vas")
            .Is(ParticipantStatus.Incomplete);

    [Fact]
    public void Grace_does_not_widen_the_window() =>
        Operated(grace: 2)
            .At("2026-03-13T12:00")
            .When(Form("week1", "2026-03-13"))
            .Then("FormSubmitted", "Raised Late week1 vas");

    [Fact]
    public void Grace_ends_at_the_closing_time_of_day() =>
        Operated(Morning, grace: 1)
            .At("2026-03-08T11:59")
            .Shows("am", FormStatus.Overdue)
            .At("2026-03-08T12:00")
            .Shows("am", FormStatus.Missed);
}
