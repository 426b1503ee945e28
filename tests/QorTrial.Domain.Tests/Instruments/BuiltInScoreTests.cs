using System.Globalization;
using QorTrial.Domain.Instruments;
using QorTrial.Testing;

namespace QorTrial.Domain.Tests.Instruments;

/// <summary>
/// The worked cases are model-made from the published rules; the SF-36 summaries with exact fractions, apart from this
/// engine.
/// </summary>
public class BuiltInScoreTests
{
    private const string Sf36Best = "1-36=1 3-12=3 13-19=2 24,25,28,29,31=6 32,33,35=5";
    private const string Sf36Worst = "1-36=1 1,20,22,34,36=5 21,23,26,27,30=6";

    public static TheoryData<string, string?> Variants =>
        new(BuiltInInstruments.Ids.Select(id => (id, (string?)null)).Concat([("qor40", "prorate"), ("cesd", "sum")]));

    [Theory]
    [InlineData("qor40", null, "1-40=5", "200 60 45 25 35 35")]
    [InlineData("qor40", null, "1-40=1", "40 12 9 5 7 7")]
    [InlineData("qor40", null, "1-18=5 19-40=1", "112 28 21 25 31 7")]
    [InlineData("qor40", null, "1-40=5 33=_", "_ 60 45 25 _ 35")]
    [InlineData("qor40", "prorate", "1-40=4 1=5 21-26=_", "162 50 36 20 28 28")]
    [InlineData("qor40", "prorate", "1-40=4 20-26=_", "_ _ 36 20 28 28")]
    [InlineData(
        "qor40",
        "prorate",
        "1-40=4 13,34=5 33,40=_",
        "162.333333333333333 48 36 20 29.166666666666667 29.166666666666667"
    )]
    [InlineData("qor15", null, "1-15=10", "150")]
    [InlineData("qor15", null, "1-15=0", "0")]
    [InlineData("qor15", null, "1-14=10", "_")]
    [InlineData("vas", null, "1=0.0", "0")]
    [InlineData("vas", null, "1=37.50", "37.5")]
    [InlineData("vas", null, "1=100.00", "100")]
    [InlineData("cesd", null, "1-20=0 4,8,12,16=3", "0")]
    [InlineData("cesd", null, "1-20=3 4,8,12,16=0", "60")]
    [InlineData("cesd", null, "1-20=0", "12")]
    [InlineData("cesd", null, "1-20=1 4,8,12,16=_", "20")]
    [InlineData("cesd", "sum", "1-20=1 4,8,12,16=_", "16")]
    [InlineData("cesd", null, "1-15=1", "_")]
    [InlineData("cesd", "sum", "1-15=1", "_")]
    [InlineData("rand36", null, Sf36Best, "100 100 100 100 100 100 100 100")]
    [InlineData("rand36", null, Sf36Worst, "0 0 0 0 0 0 0 0")]
    [InlineData("rand36", null, "1,3,21,22,23,24,32=2", "50 _ 77.5 75 80 25 _ 20")]
    [InlineData("sf36v1", null, Sf36Best, "100 100 100 100 100 100 100 100 57.872439821323463 62.136556370589702")]
    [InlineData("sf36v1", null, Sf36Worst, "0 0 0 0 0 0 0 0 20.136024208354021 17.337273503986298")]
    [InlineData("sf36v1", null, "3-7=3 13=2 21,22=1", "100 _ 100 _ _ _ _ _ _ _")]
    [InlineData("sf36v1", null, "21=2 22=1", "_ _ 84 _ _ _ _ _ _ _")]
    [InlineData("sf36v1", null, "22=2", "_ _ 75 _ _ _ _ _ _ _")]
    [InlineData(
        "sf36v2",
        null,
        Sf36Best + " 13-19,24,25,28,29,31=5",
        "100 100 100 100 100 100 100 100 59.014495860558621 62.276656601929093"
    )]
    [InlineData("sf36v2", null, Sf36Worst + " 23,26,27,30=5", "0 0 0 0 0 0 0 0 22.370939072106309 10.55896791669013")]
    [InlineData("sf36v2", null, "1-36=2", "50 25 74 57 50 50 25 45 44.166992660843485 30.156177854618644")]
    [InlineData("qualeffo41", null, "1-41=1", "14.634146341463415 0 0 0 0 66.666666666666667 0 0 0")]
    [InlineData("qualeffo41", null, "1-41=1 33-35,37,39,40=5", "0 0 0 0 0 0 0 0 0")]
    [InlineData("qualeffo41", null, "1-41=5 23-26=3 27-29=4 33-35,37,39,40=1", "100 100 100 100 100 100 100 100 100")]
    [InlineData("qualeffo41", null, "23,25,27,28=2 24,26=4 29=5", "_ _ _ 41.25 _ _ _ _ _")]
    [InlineData("qualeffo41", null, "23,25,27=2 24,26=4 29=5", "_ _ _ 44.166666666666667 _ _ _ _ _")]
    [InlineData("qualeffo41", null, "23,25=2 24,26=4 29=5", "_ _ _ _ _ _ _ _ _")]
    public void A_worked_form_scores_exactly(string id, string? missing, string form, string scores) =>
        Assert.Equal(scores, Find(id, missing).Score(Sheets.Of(form)).Text());

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_blank_form_has_no_score_and_says_why(string id, string? missing)
    {
        var instrument = Find(id, missing);
        var sheet = instrument.Score(Sheets.Of(""));
        Assert.Equal(id, instrument.Id);
        Assert.Equal(instrument.Scales.Select(scale => scale.Id), sheet.Scores.Keys);
        Assert.All(sheet.Scores, score => Assert.Null(score.Value));
        Assert.All(sheet.Scores, score => Assert.StartsWith("Not scored", sheet.Notes[score.Key]));
    }

    [Theory]
    [InlineData("qor40", null, "2-40=5", "comfort", "Not scored: 1 of 12 items blank, with none allowed.")]
    [InlineData("qor40", null, "2-39=5", "total", "Not scored: it needs comfort, pain.")]
    [InlineData("qor40", "prorate", "2-40=5", "total", "Computed with 1 of 40 items blank.")]
    [InlineData("cesd", null, "1-15=1", "total", "Not scored: 5 of 20 items blank, with at most 4 allowed.")]
    [InlineData("cesd", null, "1-18=1", "total", "Computed with 2 of 20 items blank, prorated from the others.")]
    [InlineData("cesd", "sum", "1-18=1", "total", "Computed with 2 of 20 items blank, from the sum of the others.")]
    [InlineData(
        "qualeffo41",
        null,
        "23-28=1 24=4",
        "social",
        "Computed with 1 of 6 applicable items blank, from the mean of the others."
    )]
    [InlineData("qualeffo41", null, "23-29=1 24=4", "social", null)]
    public void A_note_tells_what_blanks_did(string id, string? missing, string form, string scale, string? note) =>
        Assert.Equal(note, Find(id, missing).Score(Sheets.Of(form)).Notes.GetValueOrDefault(scale));

    [Theory]
    [InlineData("sf36v1", null)]
    [InlineData("cesd", "sum")]
    public void The_HELP_trial_scores_as_its_authors_scored_it(string id, string? missing)
    {
        var instrument = Find(id, missing);
        var rows = File.ReadAllLines(Repository.ReferenceData($"help/{id}.csv"))
            .Select(line => line.Split(','))
            .ToList();
        Assert.True(rows.Count > 700);
        foreach (var row in rows.Skip(1))
        {
            decimal? Cell(string column) =>
                row[Array.IndexOf(rows[0], column)] is { Length: > 0 } text
                    ? decimal.Parse(text, CultureInfo.InvariantCulture)
                    : null;
            var scores = new decimal?[instrument.Scales.Count];
            instrument.Score([.. instrument.Items.Select(item => Cell(item.Id))], scores);
            foreach (var (scale, score) in instrument.Scales.Zip(scores))
            {
                // The authors' file has 15 significant digits.
                var expected = Cell($"expected_{scale.Id}");
                Assert.True(
                    expected == score || Math.Abs((expected - score) ?? 1) < 1e-12m,
                    $"{row[0]}, month {row[1]}, {scale.Id}: {score}, not {expected}"
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Every_score_is_in_range(string id, string? missing) =>
        Sheets.AssertScoresInRange(Find(id, missing), forms: 300);

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_better_answer_never_worsens_a_scale(string id, string? missing)
    {
        var (instrument, random, compared) = (Find(id, missing), new Random(15), 0);
        for (var round = 0; round < 500; round++)
        {
            var (form, other) = (Sheets.Random(instrument, random), Sheets.Random(instrument, random));
            var item = instrument.Items[random.Next(instrument.Items.Count)];
            if (
                !form.TryGetValue(item.Id, out var old)
                || !other.TryGetValue(item.Id, out var answer)
                || item.ValueOf(answer) - item.ValueOf(old) is not { } change
            )
            {
                continue;
            }

            var before = instrument.Score(form).Scores;
            form[item.Id] = answer;

            // The SF-36 summaries weigh some scales negatively, by design.
            foreach (
                var (scale, after) in instrument
                    .Score(form)
                    .Scores.Where(score => score is { Key: not ("pcs" or "mcs"), Value: not null })
            )
            {
                Assert.True(
                    (after - before[scale]) * change >= 0,
                    $"{item.Id} from {old} to {answer} moved {scale} from {before[scale]} to {after}"
                );
                compared += after == before[scale] ? 0 : 1;
            }
        }

        Assert.True(compared > 50, $"Only {compared} scores changed.");
    }

    internal static Instrument Find(string id, string? missing = null) =>
        missing is null ? BuiltInInstruments.Find(id) : BuiltInInstruments.Find(id).With("missing", missing);
}
