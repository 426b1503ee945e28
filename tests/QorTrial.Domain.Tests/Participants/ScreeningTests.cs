using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Participants;

public sealed class ScreeningTests
{
    [Theory]
    [InlineData(17, true, "age")]
    [InlineData(18, true, "")]
    [InlineData(80, true, "")]
    [InlineData(81, false, "age willing")]
    public void Limits_are_inclusive_and_every_failed_criterion_is_kept(int age, bool willing, string failed) =>
        Assert.Equal(
            failed,
            string.Join(
                ' ',
                Nobody()
                    .When(Screening(age, willing))
                    .Is(failed == "" ? ParticipantStatus.Eligible : ParticipantStatus.Excluded)
                    .Book.Participant.FailedCriteria
            )
        );

    [Fact]
    public void A_blank_that_a_criterion_needs_is_an_error() =>
        Nobody()
            .Refuses(Screening() with { Fields = Field("age", 40).Fields }, "invalid", "fields.willing")
            .Refuses(Screening(age: 170), "invalid", "fields.age")
            .Refuses(Screening() with { Site = "moon" }, "invalid", "site")
            .Refuses(Screening(on: "2026-03-02"), "invalid", "screenedOn", "future")
            .When(Screening())
            .Refuses(Field("age", null, "Unknown"), "invalid", "fields.age");

    [Fact]
    public void Only_an_excluded_person_is_screened_again() =>
        Nobody()
            .When(Screening(age: 17))
            .At("2026-03-09T12:00")
            .Refuses(new Enroll(Day("2026-03-01"), Day("2026-03-01")), "not-eligible", "participant", "age")
            .Refuses(Screening(on: "2026-02-28"), "out-of-order", "screenedOn")
            .Refuses(Screening() with { Site = "other" }, "duplicate-participant", "id")
            .When(Screening(age: 18, on: "2026-03-08"))
            .Then("ParticipantScreened")
            .Is(ParticipantStatus.Eligible)
            .Refuses(Screening(on: "2026-03-09"), "duplicate-participant", "id");

    [Fact]
    public void Enrollment_follows_screening_and_consent_and_happens_once() =>
        Nobody()
            .When(Screening())
            .At("2026-03-05T12:00")
            .Refuses(new Enroll(Day("2026-03-03"), Day("2026-03-02")), "invalid", "consentedOn")
            .Refuses(new Enroll(Day("2026-02-28"), Day("2026-02-28")), "out-of-order", "enrolledOn")
            .Refuses(new Enroll(Day("2026-03-01"), Day("2026-03-06")), "invalid", "enrolledOn", "future")
            .When(new Enroll(Day("2026-02-28"), Day("2026-03-01")))
            .Then("ConsentGiven", "ParticipantEnrolled")
            .Is(ParticipantStatus.Active)
            .Refuses(new Enroll(Day("2026-03-01"), Day("2026-03-01")), "already-enrolled", "participant");

    [Fact]
    public void Nothing_is_collected_before_screening_and_enrollment() =>
        Assert.All<ParticipantCommand>(
            [Surgery("2026-03-01"), Form("week1", "2026-03-01"), Leaves("2026-03-01"), new MarkMissed("week1", "Away")],
            command =>
                Nobody()
                    .Refuses(command, "not-found", "participant")
                    .When(Screening())
                    .Refuses(command, "not-enrolled", "participant")
        );

    [Fact]
    public void A_correction_that_makes_someone_ineligible_raises_a_major_deviation_and_keeps_them_in()
    {
        var story = Enrolled()
            .When(Field("stay", 3))
            .Then("FieldsRecorded")
            .Refuses(Field("age", 17), "invalid", "reason")
            .When(Field("age", 17, "Passport"))
            .Then("FieldsRecorded", "Raised Ineligible")
            .Is(ParticipantStatus.Active)
            .Refuses(Screening(), "duplicate-participant", "id");
        Assert.Equal(Severity.Major, story.SeverityOf(DeviationKind.Ineligible));
        story.When(Field("age", 71, "Digits swapped")).Then("FieldsRecorded", "Retracted Ineligible");
    }

    [Theory]
    [InlineData("ab-1", " AB-1\u00A0", true)]
    [InlineData("é1", "É1", true)]
    [InlineData("ος", "ΟΣ", true)]
    [InlineData("k1", "\u212A1", true)]
    [InlineData("007", "7", false)]
    [InlineData("a 1", "a1", false)]
    [InlineData("é1", "e1", false)]
    public void Case_and_outer_spaces_do_not_tell_ids_apart(string one, string other, bool same) =>
        Assert.Equal(same, ParticipantId.Normalize(one) == ParticipantId.Normalize(other));

    [Theory]
    [InlineData(" 전주-001 ", true)]
    [InlineData("é1", true)]
    [InlineData("ผู้1", true)]
    [InlineData("  ", false)]
    [InlineData("..", false)]
    [InlineData("a/1", false)]
    [InlineData("a\u200B1", false)]
    [InlineData("a\u31641", false)]
    [InlineData("a1\uFE0F", false)]
    [InlineData("e\u03011", false)]
    [InlineData("\u110C\u1165\u11AB-001", false)]
    public void An_id_holds_nothing_that_cannot_be_seen(string id, bool allowed) =>
        Assert.Equal(allowed, ParticipantId.FaultOf(id) is null);
}
