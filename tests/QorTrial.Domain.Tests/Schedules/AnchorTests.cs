using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Schedules;

public sealed class AnchorTests
{
    private const string Preop = "{ id: preop, anchor: surgery, day: -1, instruments: [vas] }";
    private const string Recall =
        Week1WithTwoForms + ", { id: recall, anchor: 'visit:week1', day: 7, instruments: [vas] }";
    private const string Retest =
        "{ id: am, anchor: surgery, day: 3, window: { early: 1, late: 1 }, instruments: [vas, cesd] },"
        + "{ id: pm, anchor: surgery, day: 3, window: { early: 1, late: 1 }, after: { visit: am, hours: 2 }, instruments: [vas, cesd] }";

    [Fact]
    public void A_planned_operation_opens_the_day_before_but_nothing_is_missed_until_it_is_confirmed() =>
        Enrolled(Preop)
            .Shows("preop", FormStatus.Unscheduled)
            .When(Surgery("2026-03-05", planned: true))
            .Shows("preop", FormStatus.Upcoming)
            .At("2026-03-04T00:00")
            .Shows("preop", FormStatus.Open)
            .TimerAt("2026-03-09T12:00")
            .Then()
            .Shows("preop", FormStatus.Unscheduled)
            .Refuses(new MarkMissed("preop", "Did not come"), "anchor-planned", "visit")
            .When(Surgery("2026-03-05"))
            .Then("MilestoneSet", "Raised Missed preop vas");

    [Fact]
    public void A_baseline_is_judged_only_once_the_postponed_operation_is_confirmed() =>
        Enrolled(Preop)
            .When(Surgery("2026-03-02", planned: true), Form("preop", "2026-03-01"))
            .Then("FormSubmitted")
            .Shows("preop", FormStatus.Received)
            .When(Surgery("2026-03-09", planned: true))
            .Then("MilestoneSet")
            .At("2026-03-09T12:00")
            .When(Surgery("2026-03-09"))
            .Then("MilestoneSet", "Raised Early preop vas")
            .When(Form("preop", "2026-03-08") with { RepeatReason = "Postponed" })
            .Then("FormSubmitted", "Retracted Early preop vas");

    [Fact]
    public void Moving_a_milestone_needs_a_reason_and_repeating_it_adds_nothing() =>
        Operated()
            .Refuses(new SetMilestone("surgery", Day("2026-03-01")), "invalid", "reason")
            .Refuses(new SetMilestone("birth", Day("2026-03-01")), "invalid", "milestone", "surgery")
            .When(new SetMilestone("surgery", Day("2026-03-02")))
            .Then();

    [Fact]
    public void A_visit_anchor_is_the_earliest_date_among_current_forms()
    {
        var story = Operated(Recall)
            .At("2026-03-12T12:00")
            .Shows("recall", FormStatus.Unscheduled)
            .When(Form("week1", "2026-03-11", "cesd"));
        Assert.Equal(Day("2026-03-18"), story.Form("recall").Window.Target);
        story = story.When(Form("week1", "2026-03-08T16:00Z"));
        Assert.Equal(Day("2026-03-16"), story.Form("recall").Window.Target);
        Assert.Equal(Day("2026-03-18"), story.When(Voiding("week1")).Form("recall").Window.Target);
        Assert.Equal(
            Day("2026-03-17"),
            story.When(Form("week1", "2026-03-10") with { RepeatReason = "Again" }).Form("recall").Window.Target
        );
    }

    [Fact]
    public void A_visit_that_hangs_on_a_missed_one_waits_until_it_is_marked_missed() =>
        Operated(Recall)
            .TimerAt("2027-01-01T12:00")
            .Shows("recall", FormStatus.Unscheduled)
            .Is(ParticipantStatus.Active)
            .When(new MarkMissed("recall", "No first visit"))
            .Is(ParticipantStatus.Incomplete);

    [Theory]
    [InlineData("exactly the gap", "2026-03-05T10:00", "2026-03-05T12:00", false, false)]
    [InlineData("a second less", "2026-03-05T10:00", "2026-03-05T11:59:59", true, false)]
    [InlineData("reversed", "2026-03-05T15:00", "2026-03-05T10:00", true, false)]
    [InlineData("same date, no times", "2026-03-05", "2026-03-05", false, true)]
    [InlineData("no first time", "2026-03-05", "2026-03-05T15:00", false, true)]
    [InlineData("no second time", "2026-03-05T10:00", "2026-03-05", false, true)]
    [InlineData("reversed dates", "2026-03-05", "2026-03-04", true, false)]
    [InlineData("a whole day between", "2026-03-04", "2026-03-06", false, false)]
    [InlineData("too little of the day left", "2026-03-05T23:00", "2026-03-05", true, false)]
    public void A_retest_keeps_its_gap_whichever_form_is_typed_first(
        string situation,
        string test,
        string retest,
        bool tooSoon,
        bool unverified
    )
    {
        var story = Operated(Retest).At("2026-03-06T12:00");
        Assert.All(
            [story.When(Form("am", test), Form("pm", retest)), story.When(Form("pm", retest), Form("am", test))],
            told =>
                Assert.Equal(
                    (situation, tooSoon ? "TooSoon pm vas" : "", unverified),
                    (situation, string.Concat(told.Standing), told.Form("pm").TimeUnverified)
                )
        );
    }

    [Fact]
    public void The_gap_is_between_forms_of_the_same_instrument() =>
        Operated(Retest)
            .At("2026-03-06T12:00")
            .When(Form("am", "2026-03-05T10:00", "cesd"), Form("pm", "2026-03-05T10:05"))
            .Then("FormSubmitted");
}
