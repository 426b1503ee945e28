using QorTrial.Domain.Participants.Commands;
using static QorTrial.Domain.Tests.Forms.FormTrial;

namespace QorTrial.Domain.Tests.Forms;

public sealed class AutomaticQueryTests
{
    private const string Vitals = "week4/vitals";

    [Theory]
    [InlineData(34.9, true)]
    [InlineData(35, false)]
    [InlineData(200, false)]
    [InlineData(200.1, true)]
    public void A_value_outside_what_is_expected_is_stored_and_queried(decimal weight, bool queried) =>
        Person().When(Filled(Vitals, new { weight })).Queries(queried ? ["week4/vitals range weight"] : []);

    [Fact]
    public void A_required_item_is_queried_only_while_it_is_shown_blank_and_unexplained() =>
        Person()
            .When(Filled(Vitals, new { smokes = false }))
            .Queries("week4/vitals required weight")
            .When(Corrected(Vitals, new { smokes = true }, new { weight = "not-done" }))
            .Queries("week4/vitals required per_day")
            .When(Corrected(Vitals, new { per_day = 0 }))
            .Queries()
            .When(Corrected(Vitals, new { smokes = false }))
            .Queries("week4/vitals hidden per_day");

    [Fact]
    public void An_item_that_no_page_shows_is_never_required() =>
        Person(WithItem("Vital signs", "{ id: x, type: text, required: true, hidden: true }"))
            .When(Filled(Vitals, new { weight = 70 }))
            .Queries();

    [Fact]
    public void A_check_is_not_judged_while_an_item_that_it_names_is_blank() =>
        Person()
            .When(Filled(Vitals, new { weight = 70, sbp = 80 }))
            .Queries()
            .When(Corrected(Vitals, new { dbp = 80 }))
            .Queries("week4/vitals pressure")
            .When(Corrected(Vitals, null, new { dbp = "device" }))
            .Queries();

    [Theory]
    [InlineData("2024-03-15", "2024-03", false)]
    [InlineData("2024", "2024-01-01", false)]
    [InlineData("2024-03-15", "2024-02", true)]
    [InlineData("2024-03-15", "2023", true)]
    public void Partial_dates_break_a_check_only_if_they_must(string started, string stopped, bool queried) =>
        Person()
            .When(
                Medicine(
                    new
                    {
                        drug = "A",
                        started,
                        stopped,
                    }
                )
            )
            .Queries(queried ? ["/medications/1 order"] : []);

    [Fact]
    public void A_change_to_another_form_or_a_field_raises_and_closes_a_query() =>
        Person("\"[sbp] > [dbp]\"", "\"[weight] >= [baseline][weight] - 10 or [sex] = 'F'\"")
            .When(Filled(Vitals, new { weight = 70 }))
            .Queries()
            .When(Filled("baseline/vitals", new { weight = 90 }))
            .Queries("week4/vitals pressure")
            .When(new RecordFields(Values(new { sex = "F", pregnant = false }).Values, "Mistyped"))
            .Queries();

    [Fact]
    public void A_query_quotes_no_answer() =>
        Assert.StartsWith(
            "'When was … started?' is required.",
            Person("max: today }\n      - { id: stopped", "required: true }\n      - { id: stopped")
                .When(Medicine(new { drug = "A" }))
                .Open()
                .Single()
                .Messages[0]
                .Text,
            StringComparison.Ordinal
        );

    [Fact]
    public void Voiding_a_form_closes_its_queries() =>
        Person().When(Filled(Vitals, new { weight = 250 }), Voided(Vitals)).Queries();

    [Fact]
    public void A_query_stays_the_same_one_while_its_cause_does()
    {
        var story = Person().When(Filled(Vitals, new { weight = 250 }));
        story
            .When(new AnswerQuery(story.Open().Single().Id, "Weighed again"), Corrected(Vitals, new { weight = 251 }))
            .Then("FormCorrected")
            .Queries("week4/vitals range weight");
    }

    [Fact]
    public void What_a_monitor_closed_stays_closed_until_a_value_that_it_rests_on_changes() =>
        Person()
            .When(
                Filled(
                    Vitals,
                    new
                    {
                        weight = 70,
                        sbp = 70,
                        dbp = 80,
                    }
                )
            )
            .MonitorCloses()
            .Then("QueryClosed")
            .When(Corrected(Vitals, new { weight = 71 }), new Reconcile())
            .Queries()
            .When(Corrected(Vitals, new { dbp = 81 }))
            .Queries("week4/vitals pressure");

    [Fact]
    public void A_closed_query_is_asked_again_if_the_value_goes_away_and_comes_back() =>
        Person()
            .When(Filled(Vitals, new { weight = 250 }))
            .MonitorCloses()
            .When(Corrected(Vitals, new { weight = 70 }), Corrected(Vitals, new { weight = 250 }))
            .Queries("week4/vitals range weight");

    [Fact]
    public void A_monitors_own_query_is_never_touched() =>
        Person()
            .When(
                Medicine(new { drug = "A" }),
                new RaiseQuery("Which?", Instrument: "medications", Item: "drug") { Occurrence = 1 },
                Voided("/medications/1")
            )
            .Queries("/medications/1  drug");

    [Fact]
    public void Queries_and_results_depend_on_the_values_and_not_on_the_way_to_them()
    {
        string[] forms = ["baseline/vitals", Vitals, "extra/vitals/1", "extra/vitals/2"];
        string[] check = ["\"[sbp] > [dbp]\"", "\"[bmi] < 30 or [sbp] > [baseline][sbp]\""];
        var (start, seen) = (Person(check), new HashSet<string>());
        foreach (var random in Enumerable.Range(0, 40).Select(seed => new Random(seed)))
        {
            var story = start;
            for (var step = 0; step < 25; step++)
            {
                object Any(params object[] values) => values[random.Next(values.Length)];
                var form = forms[random.Next(forms.Length)];
                var values = new
                {
                    weight = Any(null, 70, 250),
                    height = Any(null, 150, 190),
                    sbp = Any(100, 140),
                    smokes = Any(null, true, false),
                    per_day = Any(null, 5),
                };
                story = story.When(
                    story.Book.Participant.CurrentSubmission(Id(form)) is null ? Filled(form, values)
                    : random.Next(4) == 0 ? Voided(form)
                    : Corrected(form, values)
                );
                story.When(new Reconcile()).Then();
                seen.UnionWith(story.Open().Select(query => query.Check));
            }

            var final = story.Book.Participant.CurrentSubmissions.ToArray();
            random.Shuffle(final);
            var retyped = start.When([
                .. final.Select(form =>
                    Submit.Of(form.Form, new(form.Completed.On, null, null), Domain.Forms.GivenValues.Of(form.Values))
                ),
            ]);
            retyped.Queries([.. story.Open().Select(Tell)]);
            Assert.All(final, form =>
                Assert.Equal(form.Scores, retyped.Book.Participant.CurrentSubmission(form.Form).Scores)
            );
        }
        Assert.Equal(["hidden", "pressure", "range", "required"], seen.Order());
    }
}
