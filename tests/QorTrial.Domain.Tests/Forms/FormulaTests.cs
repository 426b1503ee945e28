using QorTrial.Domain.Forms;
using QorTrial.Domain.Tests.Participants;
using static QorTrial.Domain.Tests.Forms.FormTrial;

namespace QorTrial.Domain.Tests.Forms;

public sealed class FormulaTests
{
    private static Case Filling(string item) =>
        Person(WithItem("Home diary", $"{{ id: x, {item} }}"))
            .When(
                Filled("baseline/qor15", Enumerable.Range(1, 15).ToDictionary(number => $"q{number}", _ => 4)),
                Filled(
                    "baseline/vitals",
                    new
                    {
                        weight = 81,
                        height = 180,
                        symptoms = new[] { "N" },
                    }
                ),
                Filled("baseline/contact", new { call_at = "09:30" }),
                Filled("week4/vitals", new { weight = 90 }),
                Medicine(new { drug = "First", started = "2024-03" }),
                Medicine(new { drug = "Last" }),
                Filled("week4/diary", new { dizzy = true })
            );

    [Theory]
    [InlineData("[dizzy]", "1")]
    [InlineData("[age]", "56")]
    [InlineData("[weight]", "90")]
    [InlineData("[bmi]", "27.8")]
    [InlineData("[height]", null)]
    [InlineData("[baseline][bmi]", "25")]
    [InlineData("[previous-event-name][weight]", "81")]
    [InlineData("[call_at]", "09:30")]
    [InlineData("[total] / [q1]", "15")]
    [InlineData("[baseline][symptoms(n)] + [baseline][symptoms(H)] + [symptoms(N)]", "1")]
    [InlineData("[contact_complete] + [extra][vitals_complete]", "2")]
    [InlineData("concat([event-name], [user-dag-name], [record-name])", "week4leedsP-1")]
    [InlineData("concat([drug], [drug][1], [started][first-instance])", "LastFirst2024-03")]
    [InlineData("datediff('2026-03-01', 'today', 'd')", "28")]
    public void A_name_is_looked_for_in_the_form_the_fields_the_visit_and_then_earlier_visits(
        string formula,
        string? value
    ) => Filling($"type: text, formula: \"{formula}\"").Holds("week4/diary", "x", value);

    [Theory]
    [InlineData("integer", "5 / 2", "3")]
    [InlineData("number", "'abc'", null)]
    [InlineData("boolean", "[weight] > 80", "true")]
    [InlineData("date", "dateadd('today', 3, 'd')", "2026-04-01")]
    [InlineData("date", "dateadd('today', 500, 'y')", null)]
    public void A_result_takes_its_items_type_or_is_blank(string type, string formula, string? value) =>
        Filling($"type: {type}, formula: \"{formula}\"").Holds("week4/diary", "x", value);

    [Fact]
    public void A_changed_input_recalculates_every_form_that_depends_on_it() =>
        Filling("type: number, formula: '[bmi] * 2'")
            .When(Corrected("baseline/vitals", new { height = 150 }))
            .Then("FormCorrected", "FormRecalculated", "FormRecalculated")
            .Holds("baseline/vitals", "bmi", "36")
            .Holds("week4/diary", "x", "80")
            .When(Voided("baseline/vitals"))
            .Holds("week4/diary", "x", null);

    [Fact]
    public void Time_passing_recalculates_nothing() =>
        Assert.DoesNotContain(
            Filling("type: number, formula: \"datediff('2026-01-01', 'now', 'd')\"").TimerAt("2031-01-01T12:00").Events,
            fact => fact.GetType().Name.Contains("Recalc", StringComparison.Ordinal)
        );

    [Fact]
    public void A_row_reads_the_latest_visit_before_its_own_date() =>
        Person(WithItem("Medications", "{ id: dose, type: number, formula: '[weight] / 10' }"))
            .At("2026-03-30T12:00")
            .When(
                Filled("baseline/vitals", new { weight = 80 }),
                Filled("/medications/1", new { drug = "A" }, on: "2026-03-10"),
                Medicine(new { drug = "B" }),
                Filled("week4/vitals", new { weight = 90 })
            )
            .Holds("/medications/1", "dose", "8")
            .Holds("/medications/2", "dose", "9");

    [Fact]
    public void A_running_total_reads_the_previous_row_that_stands() =>
        Person(WithItem("Medications", "{ id: count, type: number, formula: 'sum([count][previous-instance], 1)' }"))
            .When(
                Medicine(new { drug = "A" }),
                Medicine(new { drug = "B" }),
                Medicine(new { drug = "C" }),
                Voided("/medications/2")
            )
            .Holds("/medications/3", "count", "2");

    [Fact]
    public void A_chain_of_two_thousand_formulas_needs_no_deep_stack() =>
        Person(
                WithItem(
                    "Home diary",
                    string.Join(
                        "\n      - ",
                        Enumerable
                            .Range(1, 1990)
                            .Select(step =>
                                $"{{ id: s{step}, type: number, formula: '[{(step == 1990 ? "dizzy" : $"s{step + 1}")}] + 1' }}"
                            )
                    )
                )
            )
            .When(Filled("week4/diary", new { dizzy = true }))
            .Holds("week4/diary", "s1", "1991");

    [Theory]
    [InlineData("[weight] kg, [baseline][symptoms], [dizzy]", "90 kg, Nausea, Yes")]
    [InlineData("[optional] [sex][height]", "[optional] Male______")]
    public void A_label_quotes_answers(string label, string filled) =>
        Assert.Equal(filled, Filling("type: text").Book.Logic.Find(Id("week4/diary")).Fill(label));
}
