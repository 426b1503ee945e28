using NodaTime;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Schedules;

public sealed class TimeTests
{
    [Theory]
    [InlineData("America/Los_Angeles", "2026-03-08T02:30", "skips", "-08:00")]
    [InlineData("America/Los_Angeles", "2026-11-01T01:30", "repeats", "-08:00")]
    [InlineData("America/Havana", "2026-03-08T00:00", "skips", "-05:00")]
    [InlineData("America/Santiago", "2026-04-04T23:30", "repeats", "-04:00")]
    public void A_time_that_a_clock_change_skips_or_repeats_needs_its_offset(
        string zone,
        string time,
        string cause,
        string offset
    ) =>
        Enrolled(zone: zone)
            .At("2026-12-01T12:00")
            .Refuses(Form("week1", time), "invalid", "completedAt", cause)
            .When(Form("week1", time + offset))
            .Then("FormSubmitted");

    [Theory]
    [InlineData("Pacific/Kiritimati", "2026-03-05", "2026-03-05")]
    [InlineData("Pacific/Pago_Pago", "2026-03-05", "2026-03-05")]
    [InlineData("Pacific/Kiritimati", "2026-03-05T23:00-11:00", "2026-03-07")]
    [InlineData("Pacific/Pago_Pago", "2026-03-05T00:30+14:00", "2026-03-03")]
    public void A_date_is_never_converted_and_an_instant_takes_the_sites_date(string zone, string given, string date) =>
        Assert.Equal(
            Day(date),
            Enrolled(zone: zone).At("2026-04-01T12:00").When(Form("week1", given)).Form("week1").Submission.Completed.On
        );

    [Fact]
    public void A_clock_may_run_five_minutes_ahead() =>
        Enrolled()
            .Refuses(Form("week1", "2026-03-01T12:05:01"), "invalid", "completedAt", "future")
            .When(Form("week1", "2026-03-01T12:05"));

    [Fact]
    public void Tomorrow_is_in_the_future_until_five_to_midnight() =>
        Enrolled()
            .At("2026-03-01T23:54:59")
            .Refuses(Form("week1", "2026-03-02"), "invalid", "completedAt", "future")
            .Refuses(Surgery("2026-03-02"), "invalid", "date", "planned")
            .Refuses(Leaves("2026-03-02"), "invalid", "date", "future")
            .At("2026-03-01T23:55")
            .When(Form("week1", "2026-03-02"), Surgery("2026-03-02"), Leaves("2026-03-02"));

    [Theory]
    [InlineData("2026-02-29")]
    [InlineData("0026-03-01")]
    [InlineData("2026-03-01T25:00")]
    [InlineData("2026-03-01T23:59:60")]
    [InlineData("2026-03-01T10:00+19:00")]
    [InlineData("2026-03-01T10:00+09:60")]
    [InlineData("2026-03-01T१०:00")]
    [InlineData("01/03/2026")]
    public void An_impossible_time_is_not_read(string text) => Assert.Null(Moment.Parse(text));

    [Theory]
    [InlineData("-9998-01-01")]
    [InlineData("1899-12-31")]
    [InlineData("2200-01-01")]
    [InlineData("9999-12-31")]
    public void A_mistyped_year_is_refused_by_every_command(string date)
    {
        Nobody()
            .Refuses(Screening(on: date), "invalid", "screenedOn", "1900")
            .When(Screening())
            .Refuses(new Enroll(Day(date), Day("2026-03-01")), "invalid", "consentedOn", "1900");
        Enrolled()
            .Refuses(Surgery(date), "invalid", "date", "1900")
            .Refuses(Surgery(date, planned: true), "invalid", "date", "1900")
            .Refuses(Leaves(date), "invalid", "date", "1900")
            .Refuses(
                new Submit("week1", "vas", new(Day(date), LocalTime.Midnight, Offset.MaxValue), Answers(("q1", 1))),
                "invalid",
                "completedAt",
                "1900"
            );
    }

    [Fact]
    public void The_farthest_dates_and_offsets_are_judged_like_any_other() =>
        Enrolled(
                "{ id: past, anchor: surgery, months: -1200, instruments: [vas] }, { id: far, anchor: surgery, months: 1200, instruments: [vas] }",
                grace: 365
            )
            .When(Surgery("2199-12-31", planned: true))
            .Shows("far", FormStatus.Upcoming)
            .When(Surgery("1900-01-01"))
            .Shows("past", FormStatus.Missed)
            .Refuses(Form("past", "1900-01-01T00:00+18:00"), "invalid", "completedAt", "1900")
            .When(Form("past", "1900-01-01T00:00-18:00"))
            .Shows("past", FormStatus.Late);
}
