using QorTrial.Domain.Definitions;
using QorTrial.Domain.Protocols;
using static QorTrial.Domain.Tests.Forms.FormTrial;

namespace QorTrial.Domain.Tests.Forms;

public sealed class FormProtocolTests
{
    [Fact]
    public void Forms_stand_beside_questionnaires_and_logs_and_unscheduled_visits_apart_from_the_schedule()
    {
        var protocol = Read();
        Assert.Equal(["qor15", "vitals", "contact", "diary", "medications"], protocol.Instruments.Keys);
        Assert.Equal(["baseline", "week4"], protocol.Visits.Select(visit => visit.Id));
        Assert.Equal(["qor15", "vitals", "contact"], protocol.Visits[0].Instruments);
        Assert.Equal(
            ["qor15", "diary"],
            protocol.Instruments.Values.Where(form => form.IsForParticipants).Select(form => form.Id)
        );
    }

    [Theory]
    [InlineData(
        "{ id: x, type: number, formula: '[wieght] * 2' }",
        "There is no item, score or field [wieght] in this study's visits and logs. Did you mean 'weight'?"
    )]
    [InlineData("{ id: x, type: number, formula: '[weight] * ' }", "")]
    [InlineData("{ id: x, type: number, formula: '[x] + 1' }", "circle: x needs x.")]
    [InlineData("{ id: x, type: number, formula: '[week9][weight]' }", "the visit 'week9', and there is none")]
    [InlineData("{ id: x, type: number, formula: '[week4][phone]' }", "no form of that visit has 'phone'")]
    [InlineData("{ id: x, type: number, showIf: '[symptoms(Z)]' }", "an option that 'symptoms' does not have")]
    [InlineData("{ id: x, type: number, showIf: '[drug][best-instance] = 1' }", "names no row")]
    [InlineData("{ id: x, type: number, showIf: [smokes] }", "in quotes")]
    [InlineData("{ id: x, type: text, formula: '[phone]' }", "could copy it into the history")]
    [InlineData("{ id: x, type: text, unit: kg }", "Only an integer or number item takes 'unit'")]
    [InlineData("{ id: x, type: text, pattern: '(a' }", "not a regular expression")]
    [InlineData("{ id: x, type: text, pattern: 'a)|(b' }", "not a regular expression")]
    [InlineData("{ id: x, type: text, pattern: '(?=a)b' }", "cannot look around")]
    [InlineData("{ id: x, type: date, min: 2026-05-01, max: 2026-04-01 }", "is below 'min'")]
    [InlineData("{ id: x, type: time, max: today }", "a time of day")]
    [InlineData("{ id: x, type: integer, as: slider, min: 0 }", "needs 'min' and 'max'")]
    [InlineData("{ id: x, type: choices, options: [a, A] }", "given twice")]
    [InlineData("{ id: x, type: choice }", "'options' is missing")]
    [InlineData("{ id: x, type: display, required: true }", "takes 'required'")]
    [InlineData("{ id: x, type: number, requierd: true }", "nearest known key is 'required'")]
    public void A_faulty_item_is_named_by_its_line(string item, string saying) =>
        AssertFault(Changed(WithItem("Vital signs", item)), item, saying);

    [Theory]
    [InlineData("forms: [vitals, diary]", "forms: [vitals, medications]", "is a log")]
    [InlineData("forms: [vitals, diary]", "forms: [vitals, dairy]", "Did you mean 'diary'?")]
    [InlineData("forms: [vitals, diary]", "forms: [vitals, vas]", "name it under 'instruments'")]
    [InlineData("unscheduled: true", "unscheduled: true, day: 3", "takes no 'day'")]
    [InlineData("week4, anchor: enrollment", "week4, anchor: 'visit:extra'", "is unscheduled")]
    [InlineData("{ id: pressure, require", "{ id: range, require", "Give the check another id")]
    [InlineData("[sex] = 'M' or", "[weight] = 1 or", "can name only fields")]
    [InlineData("\"[sbp] > [dbp]\"", "\"[sbp] > [drugs]\"", "There is no item")]
    public void A_faulty_visit_check_or_criterion_is_named_by_its_line(string old, string faulty, string saying) =>
        AssertFault(Changed(old, faulty), faulty, saying);

    [Fact]
    public void A_name_that_two_other_forms_of_the_visit_have_is_ambiguous() =>
        AssertFault(
            Changed(
                WithItem("Vital signs", "{ id: q1, type: number }")
                    .Concat(WithItem("Contact details", "{ id: x, type: number, formula: '[q1]' }"))
                    .ToArray()
            ),
            "id: x",
            "both 'qor15' and 'vitals' have it at the visit 'baseline'"
        );

    [Fact]
    public void A_name_that_only_a_later_visit_has_needs_its_visit() =>
        AssertFault(
            Changed(WithItem("Contact details", "{ id: x, type: number, formula: '[dizzy]' }")),
            "id: x",
            "[week4][dizzy]"
        );

    [Fact]
    public void A_circle_through_two_forms_and_visits_is_found() =>
        AssertFault(
            Changed([
                .. WithItem("Contact details", "{ id: x, type: number, formula: '[week4][y]' }"),
                .. WithItem("Home diary", "{ id: y, type: number, formula: '[x]' }"),
            ]),
            "id: y",
            "y needs x, which needs y."
        );

    [Theory]
    [InlineData(500, 1, null)]
    [InlineData(501, 1, "at most 500 entries")]
    [InlineData(10, 2000, null)]
    [InlineData(1, 2001, "at most 2,000 entries")]
    [InlineData(11, 1819, "more than 20,000 items")]
    public void Forms_and_items_are_taken_up_to_their_limits(int forms, int items, string? refusal)
    {
        var list = string.Join(", ", Enumerable.Range(0, items).Select(item => $"{{ id: i{item}, type: text }}"));
        AssertLimit(
            string.Concat(Enumerable.Range(0, forms).Select(form => $"  f{form}: {{ title: F, items: [{list}] }}\n")),
            refusal
        );
    }

    [Theory]
    [InlineData(5000, null)]
    [InlineData(5001, "at most 5,000 entries")]
    public void Options_are_taken_up_to_their_limit(int options, string? refusal) =>
        AssertLimit(
            $"  f0: {{ title: F, items: [{{ id: a, type: choice, options: [{string.Join(',', Enumerable.Range(0, options))}] }}] }}\n",
            refusal
        );

    [Theory]
    [InlineData(20_000, 0, null)]
    [InlineData(20_001, 0, "more than 20,000")]
    [InlineData(1000, 200, null)]
    [InlineData(1000, 201, "200")]
    public void An_expression_is_taken_up_to_its_limits(int length, int depth, string? refusal)
    {
        var formula = $"{new string('(', depth)}1{new string(')', depth)}".PadRight(length - 2) + "+1";
        AssertLimit($"  f0: {{ title: F, items: [{{ id: a, type: number, formula: '{formula}' }}] }}\n", refusal);
    }

    private static void AssertLimit(string forms, string? refusal)
    {
        var faults = ProtocolReader
            .Read(
                $"id: a\ntitle: A\nsites: [{{ id: s, timeZone: UTC }}]\nvisits: [{{ id: v, anchor: enrollment, day: 0, forms: [f0] }}]\nforms:\n{forms}"
            )
            .Faults;
        Assert.True(
            refusal is null
                ? faults is []
                : faults.Any(fault => fault.Line >= 5 && fault.Message.Contains(refusal, StringComparison.Ordinal)),
            string.Join('\n', faults)
        );
    }

    private static void AssertFault(string protocol, string onTheLine, string saying)
    {
        var fault = Assert.Single(ProtocolReader.Read(protocol).Faults);
        Assert.Equal(
            DefinitionText.LineOf(protocol, protocol.IndexOf(onTheLine, StringComparison.Ordinal)),
            fault.Line
        );
        Assert.Contains(saying, fault.Message, StringComparison.Ordinal);
    }
}
