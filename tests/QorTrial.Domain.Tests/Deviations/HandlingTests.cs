using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Tests.Participants;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Deviations;

public sealed class HandlingTests
{
    private const string First = "key-d1";
    private static readonly ResolveDeviation Resolving = new(
        First,
        "Discharged early",
        "Forms go home with the patient"
    );

    private static Case Missed => Operated().TimerAt("2026-03-14T12:00");

    [Fact]
    public void A_deviation_is_acknowledged_and_resolved_once() =>
        Missed
            .When(new AcknowledgeDeviation(First))
            .Then("DeviationAcknowledged")
            .When(new AcknowledgeDeviation(First))
            .Then()
            .When(Resolving)
            .Then("DeviationResolved")
            .When(Resolving)
            .Then()
            .Refuses(new AcknowledgeDeviation(First), "already-resolved", "deviation")
            .Refuses(Resolving with { Cause = "Readmitted" }, "already-resolved", "reason")
            .When(Resolving with { Cause = "Readmitted", Reason = "Wrong notes" })
            .Then("DeviationResolved");

    [Fact]
    public void A_retracted_deviation_keeps_its_resolution_and_takes_no_more_handling()
    {
        var story = Missed
            .When(Resolving, Form("week1", "2026-03-09"))
            .Refuses(Resolving, "deviation-retracted", "deviation");
        var deviation = Assert.Single(story.Book.Participant.Deviations);
        Assert.Equal((DeviationState.Retracted, "Discharged early"), (deviation.State, deviation.Resolution.Cause));
    }

    [Fact]
    public void Manual_deviations_are_any_number_and_only_a_person_retracts_them()
    {
        var byHand = new RecordDeviation("Filled in by a relative", Severity.Major, "week1");
        var story = Missed.When(byHand, byHand, Form("week1", "2026-03-09"));
        Assert.Equal(["Manual week1", "Manual week1"], story.Standing);
        story.When(new RetractDeviation("key-d2", "Entered twice")).Then("Retracted Manual week1");
        Missed
            .Refuses(new RetractDeviation(First, "Unwelcome"), "not-manual", "deviation")
            .Refuses(byHand with { Visit = "week9" }, "invalid", "visit")
            .Refuses(byHand with { OccurredOn = Day("2026-03-15") }, "invalid", "occurredOn", "future");
    }
}
