using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Participants;

public sealed class WithdrawalTests
{
    private static Case Later => Operated().At("2026-04-01T12:00");

    [Theory]
    [InlineData("2026-03-01", FormStatus.NotExpected)]
    [InlineData("2026-03-12", FormStatus.NotExpected)]
    [InlineData("2026-03-13", FormStatus.Missed)]
    public void Withdrawing_on_or_before_the_last_day_excuses_a_window(string date, FormStatus status) =>
        Later.When(Leaves(date)).Shows("week1", status).Is(ParticipantStatus.Withdrawn);

    [Fact]
    public void Withdrawal_excuses_a_visit_with_no_date_and_stops_timers()
    {
        Enrolled().When(Leaves("2026-03-01")).Shows("week1", FormStatus.NotExpected);
        Assert.Empty(Operated().When(Leaves("2026-03-02")).Book.Schedule.Deadlines());
    }

    [Fact]
    public void A_withdrawal_has_a_known_reason_follows_enrollment_and_happens_once() =>
        Later
            .Refuses(Leaves("2026-03-05", "bored"), "invalid", "reason", "lost")
            .Refuses(Leaves("2026-02-28"), "out-of-order", "date")
            .When(Leaves("2026-03-05"))
            .Refuses(Leaves("2026-03-06"), "already-withdrawn", "participant");

    [Fact]
    public void Forms_up_to_the_end_of_the_withdrawal_day_can_still_be_typed_in() =>
        Later
            .When(Leaves("2026-03-09"))
            .Refuses(Form("week1", "2026-03-09T15:00Z"), "withdrawn", "completedAt", "reinstate")
            .When(Form("week1", "2026-03-09T23:59"))
            .Then("FormSubmitted")
            .Is(ParticipantStatus.Withdrawn)
            .Refuses(Redate("week1", "2026-03-10T09:00"), "withdrawn", "completedAt");

    [Fact]
    public void A_form_already_stored_stays_and_raises_a_major_deviation_until_the_withdrawal_is_reversed()
    {
        var story = Later
            .When(Form("week1", "2026-03-10"), Leaves("2026-03-09"))
            .Then("ParticipantWithdrawn", "Raised AfterWithdrawal week1 vas")
            .Shows("week1", FormStatus.OnTime);
        Assert.Equal(Severity.Major, story.SeverityOf(DeviationKind.AfterWithdrawal));
        story
            .When(new ReverseWithdrawal("Wrong person"))
            .Then("WithdrawalReversed", "Retracted AfterWithdrawal week1 vas")
            .Is(ParticipantStatus.Completed);
    }

    [Fact]
    public void Stopping_treatment_changes_neither_status_nor_schedule() =>
        Operated()
            .When(Leaves("2026-03-02", "off-treatment"))
            .Then("ParticipantWithdrawn")
            .Is(ParticipantStatus.Active)
            .Shows("week1", FormStatus.Upcoming)
            .Refuses(Returns("2026-03-02"), "not-withdrawn", "participant")
            .At("2026-03-10T12:00")
            .When(Form("week1", "2026-03-10"))
            .Then("FormSubmitted");

    [Fact]
    public void Someone_lost_who_comes_back_can_submit_from_that_date() =>
        Operated()
            .At("2026-03-11T12:00")
            .When(Leaves("2026-03-04"))
            .Refuses(Returns("2026-03-03"), "out-of-order", "date")
            .Refuses(Returns("2026-03-12"), "invalid", "date", "future")
            .When(Returns("2026-03-10"))
            .Is(ParticipantStatus.Active)
            .Shows("week1", FormStatus.Open)
            .Refuses(Form("week1", "2026-03-09"), "withdrawn", "completedAt", "2026-03-10")
            .Refuses(Leaves("2026-03-09"), "out-of-order", "date")
            .When(Form("week1", "2026-03-10"))
            .Is(ParticipantStatus.Completed);

    [Theory]
    [InlineData("2026-03-12", FormStatus.Missed)]
    [InlineData("2026-03-13", FormStatus.NotExpected)]
    public void A_window_that_ended_during_the_absence_stays_excused(string back, FormStatus status) =>
        Later.When(Leaves("2026-03-04"), Returns(back)).Shows("week1", status).Is(ParticipantStatus.Incomplete);

    [Fact]
    public void A_final_withdrawal_allows_no_reinstatement_but_a_mistake_can_be_reversed() =>
        Later
            .When(Leaves("2026-03-04", "died"))
            .Refuses(Returns("2026-03-10"), "final-withdrawal", "participant")
            .When(new ReverseWithdrawal("Wrong person"))
            .Then("WithdrawalReversed", "Raised Missed week1 vas")
            .Refuses(new ReverseWithdrawal("Again"), "not-withdrawn", "participant");
}
