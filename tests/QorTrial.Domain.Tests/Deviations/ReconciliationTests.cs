using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Tests.Participants;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Deviations;

public sealed class ReconciliationTests
{
    private static Case Missed => Operated().TimerAt("2026-03-20T12:00").Then("Raised Missed week1 vas");

    [Fact]
    public void A_paper_form_typed_in_after_the_window_retracts_the_missed_deviation() =>
        Missed.When(Form("week1", "2026-03-12")).Then("FormSubmitted", "Retracted Missed week1 vas");

    [Fact]
    public void A_missed_form_that_arrives_late_becomes_late_until_its_date_is_corrected() =>
        Missed
            .When(Form("week1", "2026-03-13"))
            .Then("FormSubmitted", "Retracted Missed week1 vas", "Raised Late week1 vas")
            .When(Redate("week1", "2026-03-12"))
            .Then("FormCorrected", "Retracted Late week1 vas");

    [Fact]
    public void When_the_facts_return_a_new_deviation_is_raised()
    {
        var deviations = Missed
            .When(Surgery("2026-03-19"))
            .Then("MilestoneSet", "Retracted Missed week1 vas")
            .When(Surgery("2026-03-02"))
            .Book.Participant.Deviations;
        Assert.Equal([DeviationState.Retracted, DeviationState.Open], deviations.Select(one => one.State));
        Assert.Distinct(deviations.Select(one => one.Id));
    }

    [Fact]
    public void One_deviation_lists_the_instruments_of_its_visit() =>
        Operated(Week1WithTwoForms)
            .TimerAt("2026-03-13T00:00")
            .Then("Raised Missed week1 vas+cesd")
            .When(Form("week1", "2026-03-10"))
            .Then("FormSubmitted", "Changed Missed week1 cesd");

    [Fact]
    public void A_deviation_pins_the_window_that_judged_it()
    {
        var finding = Missed
            .When(Surgery("2026-03-03"))
            .Then("MilestoneSet", "Changed Missed week1 vas")
            .Book.Participant.Deviations.Single()
            .Finding;
        Assert.Equal(
            (1, Day("2026-03-09"), Day("2026-03-13"), Severity.Minor),
            (finding.ProtocolVersion, finding.Window.FirstDay, finding.Window.LastDay, finding.Severity)
        );
    }

    [Fact]
    public void A_major_visit_has_major_deviations() =>
        Assert.Equal(
            Severity.Major,
            Operated("{ id: v, anchor: surgery, day: -1, severity: major, instruments: [vas] }")
                .SeverityOf(DeviationKind.Missed)
        );

    [Fact]
    public void A_form_dated_before_consent_is_stored_with_a_major_deviation()
    {
        var story = Enrolled()
            .When(Form("week1", "2026-02-28T23:59"))
            .Then("FormSubmitted", "Raised BeforeConsent week1 vas");
        Assert.Equal(Severity.Major, story.SeverityOf(DeviationKind.BeforeConsent));
        story
            .When(new CorrectEntryDates("Mistyped", ConsentedOn: Day("2026-02-28")))
            .Then("EntryDatesCorrected", "Retracted BeforeConsent week1 vas");
    }

    [Fact]
    public void Reconciliation_leaves_a_manual_deviation_alone()
    {
        var book = Operated().Book;
        var noted = book.Participant.Apply(
            new DeviationRaised("key-d1", new(DeviationKind.Manual, "week1", "main", Severity.Minor, [], 1, null)),
            book.Now
        );
        new Case(new Casebook(book.Study, noted, book.Now), []).When(new Reconcile()).Then();
    }
}
