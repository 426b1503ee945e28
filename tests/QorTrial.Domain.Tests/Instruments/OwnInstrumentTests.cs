using QorTrial.Domain.Instruments;
using QorTrial.Domain.Tests.Definitions;

namespace QorTrial.Domain.Tests.Instruments;

public class OwnInstrumentTests
{
    internal const string Definition = """
        id: own
        title: Every feature
        settings:
          missing: { default: prorate, choices: { prorate: { allow: 1 }, sum: { allow: 50%, then: sum } } }
        responses:
          three: { codes: 1..3, values: [2, 4, n/a] }
        items:
          - { id: q1, label: Recall, codes: 0..10 }
          - { id: q2, range: [0, 5] }
          - { id: q3, response: three }
          - { id: q4, codes: [1, 2, 9], when: [{ item: q3, is: [1, blank], values: [0, 1, 20] }] }
        scales:
          - { id: total, better: lower, sum: [q1..q3], blanks: { setting: missing } }
          - { id: percent, better: higher, mean: [q3, q4], blanks: { allow: 1 }, rescale: { from: [0, 20], to: [100, 0] } }
          - id: index
            better: neither
            composite: { constant: 1, factor: 3, terms: [{ scale: total, mean: 2, sd: 3 }, { item: q2, weight: -2 }] }
            bands: [{ id: low, from: 0 }, { id: high, from: 10 }]
        """;

    private static readonly Instrument Own = InstrumentReader.Read(Definition).Valid();

    [Theory]
    [InlineData("prorate", "1=10 2=5 3=2 4=9", "19 67.5 -12")]
    [InlineData("prorate", "1=1 2=0.5 3=1 4=9", "3.5 45 -0.5")]
    [InlineData("prorate", "2=5 3=2 4=2", "19 85 -12")]
    [InlineData("prorate", "1=6 2=0 4=2", "8.8 95 7.8")]
    [InlineData("prorate", "1=6 2=0 3=3 4=2", "8.8 90 7.8")]
    [InlineData("prorate", "1=6 3=1", "10.5 90 _")]
    [InlineData("prorate", "1=6", "_ _ _")]
    [InlineData("sum", "1=0 2=0 3=3", "0 _ -1")]
    public void Unequal_maxima_dependent_values_and_composites_score_exactly(
        string missing,
        string form,
        string scores
    ) => Assert.Equal(scores, Own.With("missing", missing).Score(Sheets.Of(form)).Text());

    [Theory]
    [InlineData("prorate")]
    [InlineData("sum")]
    public void The_range_holds_under_every_setting(string missing)
    {
        Assert.Equal((0, 19), (Own.Scales[0].Min, Own.Scales[0].Max));
        Sheets.AssertScoresInRange(Own.With("missing", missing), forms: 500);
    }

    [Theory]
    [InlineData("label: Recall", "label: Memory", true)]
    [InlineData("[q1..q3]", "[q3, q2, q1]", true)]
    [InlineData("response: three", "codes: [1, 2, 3], values: [2.0, 4.00, n/a]", true)]
    [InlineData("[2, 4, n/a]", "[2, 4, 0]", false)]
    [InlineData("[0, 5]", "[0, 6]", false)]
    [InlineData("[1, blank]", "[1]", false)]
    [InlineData("[0, 1, 20]", "[0, 2, 20]", false)]
    [InlineData("default: prorate", "default: sum", false)]
    [InlineData("mean: [q3", "sum: [q3", false)]
    [InlineData("[100, 0]", "[0, 100]", false)]
    [InlineData("sd: 3", "sd: 2", false)]
    public void The_digest_follows_the_scoring_alone(string old, string replacement, bool same) =>
        Assert.Equal(
            same,
            Own.Digest == InstrumentReader.Read(Broken.Edit(Definition, old, replacement)).Valid().Digest
        );

    [Fact]
    public void The_largest_definition_scores_without_overflow_and_a_larger_is_refused()
    {
        static string WithScales(int count) =>
            $"id: big\ntitle: Big\nblanks: {{ allow: 100% }}\nitems: [{Repeat(500, "{ id: q#, range: [-1000000, 1000000] }")}]\n"
            + $"scales: [{Repeat(count, "{ id: s#, better: lower, sum: [q1..q500] }")}]";
        static string Repeat(int count, string entry) =>
            string.Join(", ", Enumerable.Range(1, count).Select(number => entry.Replace("#", $"{number}")));

        Assert.Equal(
            500_000_000,
            InstrumentReader.Read(WithScales(20)).Valid().Score(Sheets.Of("2-500=1000000")).Scores["s20"]
        );
        Broken.AssertFault(InstrumentReader.Read(WithScales(21)), 5, "at most 10,000 items");
    }

    [Theory]
    [InlineData("title: Every feature", "", 1, "'title' is missing")]
    [InlineData("default: prorate", "default: prorat", 4, "Did you mean 'prorate'?")]
    [InlineData("50%", "150%", 4, "from 0 to 100")]
    [InlineData("then: sum", "then: zero", 4, "one of prorate, sum")]
    [InlineData("[2, 4, n/a]", "[2, 4]", 6, "exactly 3 entries")]
    [InlineData("[2, 4, n/a]", "[2, 2, n/a]", 6, "two different numbers")]
    [InlineData("[2, 4, n/a]", "[2, 4e20, n/a]", 6, "a number from")]
    [InlineData("0..10", "0..100000", 8, "2 to 101")]
    [InlineData("0..10", "[3, 2, 1]", 8, "must rise")]
    [InlineData("label:", "lable:", 8, "nearest known key is 'label'")]
    [InlineData("[0, 5]", "[5, 5]", 9, "then a greater one")]
    [InlineData("[0, 5]", "[0, 5], values: [1, 2]", 9, "takes no 'values'")]
    [InlineData("[0, 5]", "[0, 5], codes: 0..5", 9, "exactly one of")]
    [InlineData("response: three", "response: tree", 10, "Did you mean 'three'?")]
    [InlineData("response: three }", "response: three }\n  - { id: Q3, codes: 0..1 }", 11, "already given on line 10")]
    [InlineData("item: q3", "item: q4", 11, "the item itself")]
    [InlineData("[1, blank]", "[7]", 11, "a code of q3")]
    [InlineData("q1..q3", "q1..q5", 13, "no item 'q5'")]
    [InlineData("q1..q3", "q3..q1", 13, "against the order")]
    [InlineData("q1..q3", "q1..q3, q2", 13, "repeats an item")]
    [InlineData("setting: missing", "setting: absent", 13, "no setting 'absent'")]
    [InlineData("id: percent", "id: Q1", 14, "already an item")]
    [InlineData("blanks: { allow: 1 }", "blanks: { setting: missing }", 14, "cannot say 'then: sum'")]
    [InlineData("[0, 20]", "[20, 20]", 14, "two different numbers")]
    [InlineData("[0, 20]", "[0, 0.0000000001]", 14, "could score beyond")]
    [InlineData("better: neither", "better: neither\n    blanks: { allow: 1 }", 17, "takes no 'blanks'")]
    [InlineData("scale: total", "scale: index", 17, "a composite itself")]
    [InlineData("item: q2", "scale: total", 17, "already a term")]
    [InlineData("sd: 3", "sd: 0", 17, "'sd' must be a number from 0.001")]
    [InlineData("from: 10", "from: 0", 18, "must rise")]
    [InlineData("from: 10", "from: 100", 18, "outside the scale's range")]
    public void A_broken_definition_is_refused_with_its_line(
        string old,
        string replacement,
        int line,
        string message
    ) => Broken.AssertFault(InstrumentReader.Read(Broken.Edit(Definition, old, replacement)), line, message);
}
