using QorTrial.Domain.Instruments;
using static QorTrial.Domain.Tests.Instruments.BuiltInScoreTests;

namespace QorTrial.Domain.Tests.Instruments;

public class InstrumentTests
{
    [Fact]
    public void All_faulty_answers_are_listed_at_once()
    {
        var answers = new Dictionary<string, decimal?>
        {
            ["q1"] = 4,
            ["q2"] = 1.5m,
            ["q3"] = null,
            ["q4"] = 3.0m,
            ["q5"] = decimal.MinValue,
            ["q21"] = null,
        };
        Assert.Equal(
            [
                new(
                    "q1",
                    "q1 takes a code from 0 to 3, not 4. Many files code the options 1–4. If this one does, subtract 1 from every answer."
                ),
                new("q2", "q2 takes a code from 0 to 3, not 1.5."),
                new("q5", $"q5 takes a code from 0 to 3, not {decimal.MinValue}."),
                new AnswerFault("q21", "cesd has no item 'q21'. Its items run from q1 to q20."),
            ],
            Find("cesd").Check(answers)
        );
    }

    [Theory]
    [InlineData("vas", "1=100.1")]
    [InlineData("vas", "1=-0.1")]
    [InlineData("vas", "2=1")]
    [InlineData("qor40", "1=2.5")]
    [InlineData("sf36v2", "2=6")]
    public void A_faulty_answer_is_never_scored(string id, string form) =>
        Assert.Throws<ArgumentException>(() => Find(id).Score(Sheets.Of(form)));

    [Theory]
    [InlineData("qor40", "40-200 12-60 9-45 5-25 7-35 7-35")]
    [InlineData("cesd", "0-60")]
    [InlineData("vas", "0-100")]
    [InlineData("rand36", "0-100 0-100 0-100 0-100 0-100 0-100 0-100 0-100")]
    public void Ranges_follow_from_the_items(string id, string ranges) =>
        Assert.Equal(ranges, string.Join(' ', Find(id).Scales.Select(scale => $"{scale.Min}-{scale.Max}")));

    [Theory]
    [InlineData("cesd", 15.9, "negative")]
    [InlineData("cesd", 16, "positive")]
    [InlineData("qor15", 89, "poor")]
    [InlineData("qor15", 90, "moderate")]
    [InlineData("qor15", 135, "good")]
    [InlineData("qor15", 136, "excellent")]
    public void A_band_starts_at_its_cut_off(string id, double score, string band) =>
        Assert.Equal(band, Find(id).Scales[0].BandOf((decimal)score).Id);

    /// <summary>
    /// Stored submissions hold these. One that changes means that a score, or the digest's canonical text, has changed.
    /// </summary>
    [Fact]
    public void Digests_never_change() =>
        Assert.Equal(
            [
                "cesd 0d47d65f6be10fee",
                "qor15 b28e2e80ddf229ba",
                "qor40 69c1e0046cabeb47",
                "qualeffo41 65567170f9eadb5e",
                "rand36 5b11f3c146e00f14",
                "sf36v1 aa24b9b4cbcb97fe",
                "sf36v2 65fc71cd3331bd0f",
                "vas 7751683f770f291f",
                "cesd sum 3492d6f4d124fe4d",
                "qor40 prorate 08fb8801426ddcf9",
            ],
            BuiltInInstruments
                .Ids.Select(id => $"{id} {Find(id).Digest}")
                .Concat([$"cesd sum {Find("cesd", "sum").Digest}", $"qor40 prorate {Find("qor40", "prorate").Digest}"])
        );

    [Fact]
    public void A_setting_leaves_the_shared_instrument_alone()
    {
        var summed = Find("cesd", "sum");
        Assert.Equal(("sum", "prorate"), (summed.Settings[0].Value, Find("cesd").Settings[0].Value));
        Assert.Equal(Find("cesd").Source, summed.Source);
        Assert.Equal(Find("cesd").Digest, summed.With("missing", "prorate").Digest);
    }

    [Fact]
    public void Scoring_an_array_allocates_nothing()
    {
        var instrument = Find("sf36v1");
        decimal?[] answers = [null, .. Enumerable.Repeat<decimal?>(2, 35)];
        var scores = new decimal?[10];
        instrument.Score(answers, scores);
        var before = GC.GetAllocatedBytesForCurrentThread();
        instrument.Score(answers, scores);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
