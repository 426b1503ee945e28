using QorTrial.Domain.Studies;
using QorTrial.Domain.Tests.Participants;
using static QorTrial.Domain.Tests.Forms.FormTrial;

namespace QorTrial.Domain.Tests.Forms;

public sealed class FormAmendmentTests
{
    private const string Vitals = "baseline/vitals";
    private const string Remarks = "      - { id: remarks, label: Remarks, type: note }\n";

    private static Case WithData() =>
        Person()
            .When(
                Filled(
                    Vitals,
                    new
                    {
                        weight = 81,
                        height = 180,
                        symptoms = new[] { "N" },
                        remarks = "Well",
                    },
                    new { sbp = "device" }
                ),
                Filled("baseline/contact", new { phone = "0113 496 0000" }),
                Filled("extra/vitals/1", new { weight = 82 }),
                Medicine(new { drug = "A", started = "2024" })
            );

    [Theory]
    [InlineData("label: Weight", "label: Body weight", null)]
    [InlineData("label: Nausea }", "label: Sickness, retired: true }, { code: V, label: Vomiting }", null)]
    [InlineData("type: note }", "type: note, retired: true }", null)]
    [InlineData("min: 1, max: 400", "min: 20, max: 300", null)]
    [InlineData("{ code: H, label: Headache }, ", "", null)]
    [InlineData("^ 2, 1)", "^ 2, 2)", null)]
    [InlineData(Remarks, "", "drops the item remarks of vitals instead of retiring it")]
    [InlineData("{ code: N, label: Nausea }, ", "", "no longer allows recorded values of symptoms")]
    [InlineData("min: 1, max: 400", "min: 1, max: 80", "no longer allows recorded values of weight")]
    [InlineData(
        "started?\", type: date, partial: true",
        "started?\", type: date",
        "no longer allows recorded values of started"
    )]
    [InlineData("unit: cm", "unit: m", "changes the unit")]
    [InlineData("format: phone, identifying: true", "format: phone", "changes whether phone of contact is identifying")]
    [InlineData("type: note }", "type: note, identifying: true }", "is identifying")]
    [InlineData("type: note }", "type: note, formula: '1' }", "is calculated")]
    [InlineData("id: device", "id: broken", "drops the reason device")]
    [InlineData("  medications:", "  drugs:", "drops the log medications")]
    [InlineData("    log: true\n", "", "a questionnaire, a form or a log")]
    [InlineData("id: extra", "id: other", "drops the visit extra")]
    [InlineData("unscheduled: true", "anchor: enrollment, day: 9", "whether extra is unscheduled")]
    public void An_amendment_is_refused_only_if_it_would_orphan_data(string old, string changed, string? loss)
    {
        var book = WithData().Book;
        var check = OrphanCheck.OfPublishing(book.Study, Read(old, changed));
        check.Add(book.Participant);
        Assert.True(
            loss is null ? check.Refusal is null : $"{check.Refusal}".Contains(loss, StringComparison.Ordinal),
            $"{check.Refusal}"
        );
    }

    [Fact]
    public void A_new_required_item_is_queried_on_earlier_forms_and_can_be_answered_there() =>
        WithData()
            .Amended(WithItem("Vital signs", "{ id: pulse, type: integer, required: true }"))
            .Queries("baseline/vitals required pulse", "extra/vitals/1 required pulse")
            .When(Corrected(Vitals, new { pulse = 60 }))
            .Queries("extra/vitals/1 required pulse")
            .Amended(WithItem("Vital signs", "{ id: pulse, type: integer, required: true, retired: true }"))
            .Queries()
            .Holds(Vitals, "pulse", "60");

    [Fact]
    public void A_new_check_is_judged_at_once_and_a_retired_one_closes_its_queries() =>
        WithData()
            .Amended("\"[sbp] > [dbp]\"", "\"[weight] < 82\"")
            .Queries("extra/vitals/1 pressure")
            .Amended("\"[sbp] > [dbp]\"", "\"[weight] < 82\", retired: true")
            .Queries();

    [Fact]
    public void A_changed_formula_recalculates_with_an_event() =>
        WithData()
            .Amended("^ 2, 1)", "^ 2, 2)")
            .Then("AmendmentApplied", "FormRecalculated")
            .Holds("extra/vitals/1", "bmi", "25.31");

    [Fact]
    public void A_retired_option_stays_where_it_is_and_is_taken_from_paper_of_before_its_retirement() =>
        WithData()
            .Amended("label: Nausea }", "label: Nausea, retired: true }")
            .When(
                Corrected(Vitals, new { symptoms = new[] { "N", "H" } }),
                Filled("extra/vitals/2", new { symptoms = new[] { "N" } }, on: "2026-03-29")
            )
            .Refuses(
                Filled("extra/vitals/3", new { symptoms = new[] { "N" } }, on: "2026-03-30"),
                "invalid",
                "answers.symptoms",
                "retired"
            )
            .When(Filled("extra/vitals/3", new { symptoms = new[] { "N" } }, on: "2026-03-30").FromAnotherSystem());
}
