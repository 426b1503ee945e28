using System.Text.Json;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Schedules;
using static QorTrial.Domain.Tests.Forms.FormTrial;

namespace QorTrial.Domain.Tests.Forms;

public sealed class FormValueTests
{
    private const string Vitals = "baseline/vitals";

    [Theory]
    [InlineData("type: integer", "3", "3")]
    [InlineData("type: number, min: 1, max: 2", "2", "2")]
    [InlineData("type: boolean", "false", "false")]
    [InlineData("type: choice, options: ['01', '1', '-1', '1.5']", "\"01\"", "01")]
    [InlineData("type: choices, options: [b, a]", "[\"a\",\"b\",\"a\"]", "b, a")]
    [InlineData("type: choices, options: [b, a]", "[]", "none of these")]
    [InlineData("type: note", "\"one\\ntwo \"", "one\ntwo ")]
    [InlineData("type: text", "\"  \"", null)]
    [InlineData("type: text, format: email", "\" a@ward.example \"", "a@ward.example")]
    [InlineData("type: text, format: phone", "\"+82 (2) 123-4567\"", "+82 (2) 123-4567")]
    [InlineData("type: text, pattern: '[A-Z]{2}|x'", "\"AB\"", "AB")]
    [InlineData("type: date, max: today", "\"2026-03-02\"", "2026-03-02")]
    [InlineData("type: date, partial: true, max: today", "\"2026\"", "2026")]
    [InlineData("type: date, partial: true, min: 2024-03-15", "\"2024-03\"", "2024-03")]
    [InlineData("type: time, max: '18:00'", "\"18:00\"", "18:00")]
    [InlineData("type: datetime, max: today", "\"2026-03-02 23:59:59\"", "2026-03-02T23:59:59")]
    public void A_possible_value_is_stored(string item, string json, string? stored) =>
        Person(WithItem("Vital signs", $"{{ id: x, {item} }}"))
            .When(Filled(Vitals, new { weight = 70, x = JsonElement.Parse(json) }))
            .Holds(Vitals, "x", stored);

    [Theory]
    [InlineData("type: integer", "3.5", "a whole number")]
    [InlineData("type: number", "\"3\"", "a number")]
    [InlineData("type: number, min: 1", "0.99", "below the least")]
    [InlineData("type: boolean", "1", "true or false")]
    [InlineData("type: choice, options: ['01']", "\"1\"", "one of 01")]
    [InlineData("type: choice, options: ['1']", "1", "put it in quotes")]
    [InlineData("type: choices, options: [a]", "\"a\"", "a list")]
    [InlineData("type: choices, options: [a]", "[\"a\",\"b\"]", "not 'b'")]
    [InlineData(
        "type: choices, options: [a, { code: n, label: None, alone: true }]",
        "[\"a\",\"n\"]",
        "'None' cannot be chosen together"
    )]
    [InlineData("type: choice, options: [{ code: a, retired: true }]", "\"a\"", "retired")]
    [InlineData("type: text, retired: true", "\"a\"", "retired")]
    [InlineData("type: text", "\"a\\nb\"", "one line")]
    [InlineData("type: text, format: email", "\"ward.example\"", "an email address")]
    [InlineData("type: text, format: phone", "\"ask\"", "a telephone number")]
    [InlineData("type: text, pattern: '[A-Z]{2}|x'", "\"ABx\"", "of the form")]
    [InlineData("type: date", "\"2024-03\"", "a date")]
    [InlineData("type: date, partial: true", "\"2024-13\"", "a date")]
    [InlineData("type: date, max: today", "\"2026-03-03\"", "the form's date (2026-03-02)")]
    [InlineData("type: date, partial: true, max: today", "\"2026-04\"", "after the latest")]
    [InlineData("type: time", "\"24:00\"", "a time of day")]
    [InlineData("type: datetime", "\"2026-03-02T09:00+09:00\"", "no offset")]
    [InlineData("type: display", "\"a\"", "takes no value")]
    [InlineData("type: number, formula: '1'", "1", "calculated")]
    public void An_impossible_value_is_refused(string item, string json, string saying) =>
        Person(WithItem("Vital signs", $"{{ id: x, {item} }}"))
            .Refuses(Filled(Vitals, new { weight = 70, x = JsonElement.Parse(json) }), "invalid", "answers.x", saying);

    [Fact]
    public void Every_fault_is_listed_at_once() =>
        Assert.Equal(
            ["answers.weight", "answers.bmi", "answers.colour", "missing.height", "missing.sbp", "missing.bmi"],
            Person()
                .Book.Handle(
                    Filled(
                        Vitals,
                        new
                        {
                            weight = 401,
                            bmi = 20,
                            colour = "red",
                            sbp = 120,
                        },
                        new
                        {
                            height = "lazy",
                            sbp = "unknown",
                            bmi = "unknown",
                        }
                    )
                )
                .Refusal.Faults.Select(fault => fault.Field)
        );

    [Fact]
    public void A_form_needs_a_value_or_a_reason() =>
        Person()
            .Refuses(Filled(Vitals, new { remarks = " " }), "invalid", "answers", "no answer")
            .When(Filled(Vitals, null, new { weight = "refused" }))
            .Queries();

    [Fact]
    public void A_value_and_a_reason_replace_each_other()
    {
        var story = Person()
            .When(
                Filled(Vitals, new { weight = 81, height = 180 }),
                Corrected(Vitals, null, new { height = "device" })
            );
        story.Holds(Vitals, "height", null).Holds(Vitals, "bmi", null);
        Assert.Equal("device", story.Book.Participant.Submissions[0].Missing["height"]);
        Assert.Empty(
            story
                .When(Corrected(Vitals, new { height = 180 }))
                .Holds(Vitals, "bmi", "25")
                .Book.Participant.Submissions[0]
                .Missing
        );
    }

    [Fact]
    public void A_questionnaire_takes_reasons_too_and_scores_them_as_blanks() =>
        Assert.Equal(
            Person()
                .When(Filled("baseline/qor15", new { q1 = 5 }))
                .Then("FormSubmitted", "Changed Missed baseline vitals+contact")
                .Book.Participant.Submissions[0]
                .ScoreNotes,
            Person()
                .When(Filled("baseline/qor15", new { q1 = 5 }, new { q2 = "refused" }))
                .Then("FormSubmittedV2", "Changed Missed baseline vitals+contact")
                .Book.Participant.Submissions[0]
                .ScoreNotes
        );

    [Fact]
    public void A_correction_that_changes_nothing_stores_nothing() =>
        Person()
            .When(
                Filled(Vitals, new { weight = 70, symptoms = new[] { "N", "H" } }),
                Corrected(Vitals, new { weight = 70.0m, symptoms = new[] { "H", "N" } })
            )
            .Then();

    [Fact]
    public void A_form_cannot_be_redated_to_before_a_date_that_must_not_follow_it() =>
        Person(WithItem("Vital signs", "{ id: x, type: date, max: today }"))
            .When(Filled(Vitals, new { x = "2026-03-02" }))
            .Refuses(
                Correct.Of(Id(Vitals), "Mistyped", Values(null), Moment.Parse("2026-03-01")),
                "invalid",
                "answers.x"
            );

    [Fact]
    public void A_form_has_a_window_and_deviations_as_a_questionnaire_does() =>
        Person()
            .When(Filled(Vitals, new { weight = 70 }, on: "2026-03-10"))
            .Then("FormSubmitted", "Changed Missed baseline qor15+contact", "Raised Late baseline vitals");
}
