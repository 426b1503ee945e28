using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Tests.Forms.FormTrial;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Forms;

/// <summary>Participant fields with the keys of items, and identifying values.</summary>
public sealed class FieldLogicTests
{
    [Theory]
    [InlineData("2008-02-20", "M", null)]
    [InlineData("2008-03-20", "M", null, "adult")]
    [InlineData("1990-01-01", "F", false)]
    [InlineData("1990-01-01", "F", true, "not-pregnant")]
    public void Criteria_read_calculated_fields_and_expressions(
        string born,
        string sex,
        bool? pregnant,
        params string[] failed
    ) =>
        Assert.Equal(
            failed,
            Unscreened()
                .When(
                    Screened(
                        new
                        {
                            born,
                            sex,
                            pregnant,
                        }
                    )
                )
                .Book.Participant.FailedCriteria
        );

    [Fact]
    public void A_blank_that_a_criterion_needs_is_never_a_pass() =>
        Unscreened()
            .Refuses(Screened(new { born = "1990-01-01", sex = "F" }), "invalid", "fields.pregnant", "needs this field")
            .Refuses(Screened(new { sex = "M" }), "invalid", "fields.age", "needs this field");

    [Fact]
    public void A_corrected_screening_date_recalculates_the_fields_and_eligibility() =>
        Unscreened()
            .When(
                Screened(new { born = "2008-02-20", sex = "M" }),
                new Enroll(Day("2026-03-01"), Day("2026-03-01")),
                new CorrectEntryDates("Mistyped", Day("2026-02-01"))
            )
            .Then("EntryDatesCorrected", "FieldsRecalculated", "Raised Ineligible")
            .Holds("", "age", "17");

    [Fact]
    public void Fields_are_queried_and_explained_as_items_are()
    {
        var story = Person("  sex:", "  waist: { type: number, required: true }\n  sex:").Queries("required waist");
        story
            .When(new RecordFields(Values(null).Values) { Missing = Values(null, new { waist = "refused" }).Missing })
            .Then("MissingFieldsExplained", "QueryLapsed");
        story.When(new RecordFields(Values(new { waist = 80, pregnant = false }).Values)).Queries("hidden pregnant");
    }

    [Fact]
    public void The_same_identifying_value_is_no_change_and_another_gets_another_digest()
    {
        var story = Person().When(Filled("baseline/contact", new { phone = "0113 496 0000" }));
        story.When(Corrected("baseline/contact", new { phone = "0113 496 0000" })).Then();
        var again = Person().When(Filled("baseline/contact", new { phone = "0113 496 0000" }));
        Assert.Empty(story.Book.Participant.Digests.Intersect(again.Book.Participant.Digests));
        Assert.Equal(2, story.Book.Participant.Digests.Count());
    }

    [Fact]
    public void An_erasure_leaves_what_was_calculated_and_judged_from_the_values() =>
        Unscreened("max: today }\n  age", "expect: { min: 1920-01-01 } }\n  age")
            .When(Screened(new { born = "1910-01-01", sex = "M" }), new EraseIdentifiers("Asked for it"))
            .Then("IdentifiersErased")
            .Holds("", "born", null)
            .When(new CorrectEntryDates("Mistyped", Day("2025-02-01")))
            .Holds("", "age", "116")
            .Queries("range born")
            .Is(ParticipantStatus.Eligible)
            .When(new RecordFields(Values(new { born = "1950-01-01" }).Values, "Given again"))
            .Holds("", "age", "75")
            .Queries();
}
