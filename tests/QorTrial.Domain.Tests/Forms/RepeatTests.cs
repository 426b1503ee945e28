using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Tests.Participants;
using static QorTrial.Domain.Tests.Forms.FormTrial;

namespace QorTrial.Domain.Tests.Forms;

/// <summary>Logs and unscheduled visits.</summary>
public sealed class RepeatTests
{
    [Fact]
    public void A_voided_rows_number_is_never_used_again()
    {
        var story = Person()
            .When(
                Medicine(new { drug = "A" }),
                Medicine(new { drug = "B" }),
                Voided("/medications/2"),
                Medicine(new { drug = "C" })
            );
        Assert.Equal([1, 3], story.Book.Schedule.RowsOf("medications").Select(row => row.Occurrence));
        story
            .Refuses(Corrected("/medications/2", new { drug = "D" }), "not-found", "number")
            .Refuses(Filled("/medications/2", new { drug = "D" }), "duplicate-submission", "number");
    }

    [Fact]
    public void Rows_and_occurrences_leave_the_schedule_as_it_was() =>
        Assert.Equal(
            Person().Book.Schedule.Forms.Select(form => (form.Id, form.Status)),
            Person()
                .When(Medicine(new { drug = "A" }))
                .Then("FormSubmittedV2")
                .When(Filled("extra/vitals/1", new { weight = 70 }), Filled("extra/vitals/2", new { weight = 71 }))
                .Then("FormSubmittedV2")
                .Holds("extra/vitals/1", "weight", "70")
                .Book.Schedule.Forms.Select(form => (form.Id, form.Status))
        );

    [Theory]
    [InlineData("extra/vitals", "occurrence", "Say which time")]
    [InlineData("extra/vitals/-1", "occurrence", "from 1")]
    [InlineData("week4/vitals/1", "occurrence", "happens once")]
    [InlineData("extra/diary/1", "instrument", "vitals")]
    [InlineData("week4/medications", "instrument", "is a log")]
    public void Only_an_unscheduled_visit_has_occurrences(string form, string field, string saying) =>
        Person().Refuses(Filled(form, new { weight = 70 }), "invalid", field, saying);

    [Fact]
    public void An_occurrence_is_entered_once() =>
        Person()
            .When(Filled("extra/vitals/1", new { weight = 70 }))
            .Refuses(Filled("extra/vitals/1", new { weight = 71 }), "duplicate-submission", "repeatReason");

    [Fact]
    public void A_form_is_no_log() =>
        Person().Refuses(new AddLogRow("vitals", Values(new { weight = 70 })), "not-found", "form", "medications");

    [Fact]
    public void A_stop_date_can_be_added_to_a_row_weeks_later() =>
        Person()
            .When(Medicine(new { drug = "A" }))
            .Refuses(Corrected("/medications/1", new { stopped = "2026-04-20" }), "invalid", "answers.stopped")
            .TimerAt("2026-04-21T12:00")
            .When(Corrected("/medications/1", new { drug = "A" }))
            .Then()
            .When(Corrected("/medications/1", new { stopped = "2026-04-20" }))
            .Holds("/medications/1", "stopped", "2026-04-20");

    [Fact]
    public void After_a_withdrawal_a_log_can_be_completed_and_an_unscheduled_visit_cannot_happen()
    {
        var story = Person()
            .When(
                Filled("extra/vitals/1", new { weight = 70 }),
                Filled("extra/vitals/2", new { weight = 70 }),
                Trial.Leaves("2026-03-20"),
                Medicine(new { drug = "A" })
            );
        Assert.Contains("AfterWithdrawal extra vitals", story.Standing);
        story.Refuses(Filled("extra/vitals/3", new { weight = 70 }), "withdrawn", "completedAt");
    }

    [Fact]
    public void A_lock_stops_a_row_and_a_row_outdates_a_signature()
    {
        Person().When(new LockRecord("Verified")).Refuses(Medicine(new { drug = "A" }), "locked", "participant");
        Assert.True(
            Person()
                .When(new Sign("Signer", default, "hash"), Medicine(new { drug = "A" }))
                .Book.Participant.Signatures[0]
                .Outdated
        );
    }
}
