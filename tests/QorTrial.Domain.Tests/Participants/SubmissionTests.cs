using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Participants;

public sealed class SubmissionTests
{
    private static Case InWindow => Operated(Week1WithTwoForms).At("2026-03-10T12:00");

    [Fact]
    public void Every_faulty_answer_is_listed_at_once() =>
        Assert.Equal(
            ["answers.q1", "answers.q2", "answers.q99"],
            InWindow
                .Book.Handle(
                    Form("week1", "2026-03-09", "cesd") with
                    {
                        Answers = Answers(("q1", 9), ("q2", 1.5m), ("q3", 1), ("q99", 1)),
                    }
                )
                .Refusal.Faults.Select(fault => fault.Field)
                .Order(StringComparer.Ordinal)
        );

    [Fact]
    public void An_empty_or_unscheduled_form_is_refused() =>
        InWindow
            .Refuses(
                Form("week1", "2026-03-09") with
                {
                    Answers = Answers(("q1", null)),
                },
                "invalid",
                "answers",
                "missed"
            )
            .Refuses(Form("week2", "2026-03-09"), "invalid", "visit", "week1")
            .Refuses(Form("week1", "2026-03-09", "qor40"), "invalid", "instrument", "cesd");

    [Fact]
    public void A_repeat_supersedes_the_first_form_and_voiding_it_brings_the_first_back()
    {
        var story = InWindow
            .When(Form("week1", "2026-03-09", answer: 10))
            .Refuses(Form("week1", "2026-03-10") with { RepeatReason = " " }, "duplicate-submission", "repeatReason")
            .When(Form("week1", "2026-03-10", answer: 20) with { RepeatReason = "Taken again" });
        Assert.Equal(
            [SubmissionState.Superseded, SubmissionState.Current],
            story.Book.Participant.Submissions.Select(one => one.State)
        );
        Assert.Distinct(story.Book.Participant.Submissions.Select(one => one.Id));
        Assert.Equal(20, story.Form("week1").Submission.Scores["pain"]);
        Assert.Equal(10, story.When(Voiding("week1")).Form("week1").Submission.Scores["pain"]);
    }

    [Fact]
    public void The_time_taken_is_kept_unless_it_is_negative() =>
        Assert.Equal(
            95,
            InWindow
                .Refuses(Form("week1", "2026-03-09") with { SecondsToComplete = -1 }, "invalid", "secondsToComplete")
                .When(Form("week1", "2026-03-09") with { SecondsToComplete = 95 })
                .Form("week1")
                .Submission.SecondsToComplete
        );

    [Fact]
    public void A_voided_form_can_be_submitted_again() =>
        InWindow
            .Refuses(Voiding("week1"), "not-submitted", "visit")
            .When(Form("week1", "2026-03-09"), Voiding("week1"))
            .Shows("week1", FormStatus.Open)
            .When(Form("week1", "2026-03-10"))
            .Shows("week1", FormStatus.OnTime);

    [Fact]
    public void A_correction_rescores_and_keeps_the_old_value()
    {
        var correction = new Correct("week1", "vas", "Mistyped", Answers(("q1", 51)));
        var story = InWindow.When(Form("week1", "2026-03-09", answer: 15), correction);
        var corrected = Assert.IsType<FormCorrected>(Assert.Single(story.Events));
        Assert.Equal(new(15, 51), corrected.Answers["q1"]);
        Assert.Equal(
            (15m, 51m),
            (corrected.Scores.Old["pain"].Value, story.Form("week1").Submission.Scores["pain"].Value)
        );
        story.When(correction).Then();
    }

    [Fact]
    public void Null_blanks_an_answer_but_not_the_last_one()
    {
        var story = InWindow
            .When(Form("week1", "2026-03-09", "cesd") with { Answers = Answers(("q1", 1), ("q2", 2)) })
            .When(new Correct("week1", "cesd", "Was blank", Answers(("q1", null))))
            .Refuses(new Correct("week1", "cesd", "Was blank", Answers(("q2", null))), "invalid", "answers", "Void");
        Assert.Equal(["q2"], story.Form("week1", "cesd").Submission.Answers.Keys);
    }

    [Fact]
    public void A_correction_can_add_a_time_but_not_drop_it() =>
        InWindow
            .When(Form("week1", "2026-03-09"), Redate("week1", "2026-03-09T10:00"))
            .Then("FormCorrected")
            .Refuses(Redate("week1", "2026-03-09"), "invalid", "completedAt", "drop");

    [Fact]
    public void Marking_a_visit_missed_spares_received_forms_and_can_be_taken_back() =>
        InWindow
            .When(Form("week1", "2026-03-09", "cesd"))
            .Refuses(new MarkMissed("week1", "Unwell", ["cesd"]), "already-submitted", "visit")
            .When(new MarkMissed("week1", "Unwell"))
            .Then("VisitMarkedMissed", "Raised Missed week1 vas")
            .Is(ParticipantStatus.Incomplete)
            .When(new MarkMissed("week1", "Unwell"))
            .Then()
            .When(new ReverseMissedMark("week1", "Wrong person"))
            .Then("MissedMarkReversed", "Retracted Missed week1 vas")
            .Shows("week1", FormStatus.Open);

    [Fact]
    public void Forms_that_come_after_all_lift_the_mark_and_complete_the_participant() =>
        InWindow
            .When(new MarkMissed("week1", "Unwell"), Form("week1", "2026-03-10", "cesd"), Form("week1", "2026-03-10"))
            .Then("FormSubmitted", "Retracted Missed week1 vas")
            .Is(ParticipantStatus.Completed);
}
