using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

/// <summary>
/// Gathers forms for a <see cref="VisitAnalysis"/>. Answers are not kept; scores are, because ranks need them all.
/// </summary>
public sealed class VisitTally
{
    // Within this class a blank, an answer of "not applicable" and a missing score are all NaN.
    private readonly Instrument instrument;
    private readonly Item[] items;
    private readonly double[] values;
    private readonly decimal?[] formScores;
    private readonly List<double>[] scores;
    private readonly ItemGroup all;
    private readonly List<(string Scale, ItemGroup Items)> dimensions;

    public VisitTally(Instrument instrument)
    {
        (this.instrument, items, Outline) = (instrument, [.. instrument.Items], InstrumentOutline.Of(instrument));
        (values, formScores) = (new double[items.Length], new decimal?[instrument.Scales.Count]);
        scores = [.. instrument.Scales.Select(_ => new List<double>())];
        all = Group([.. Outline.Items.Select(item => item.Id)]);
        dimensions =
        [
            .. Outline
                .Scales.Where(scale => scale.Role != ScaleRole.Summary)
                .Select(scale => (scale.Id, Group(scale.Items))),
        ];

        ItemGroup Group(IReadOnlyList<string> ids) =>
            new(new(ids), [.. ids.Select(id => Array.FindIndex(items, item => item.Id == id))]);
    }

    public InstrumentOutline Outline { get; }

    /// <summary>Why this many components cannot be extracted from any data, if they cannot.</summary>
    public Refusal? RefuseComponents(int? components) =>
        components < 1 || components > Outline.Items.Count
            ? Refusal.Invalid(
                "components",
                $"Expected a number from 1 to {Outline.Items.Count}, which is how many scored items {Outline.Id} has."
            )
            : null;

    /// <param name="answers">
    /// One that is allowed for each of the instrument's items, in their order; null is a blank.
    /// </param>
    public void Add(ReadOnlySpan<decimal?> answers)
    {
        for (var i = 0; i < items.Length; i++)
        {
            values[i] = answers[i] is { } answer ? Number(items[i].ValueOf(answer, answers)) : double.NaN;
        }

        instrument.Score(answers, formScores);
        Keep();
    }

    /// <param name="components">Null keeps those with an eigenvalue over 1.</param>
    public VisitAnalysis Analyze(int? components)
    {
        var scales = Outline.Scales;
        return new(
            scores[0].Count,
            [.. scales.Select((scale, i) => ScaleDistribution.Of(scale, [.. scores[i].Where(double.IsFinite)]))],
            [
                .. scales.SelectMany(
                    (scale, i) =>
                        scales.Take(i).Select((other, j) => new ScaleCorrelation(scale.Id, other.Id, Correlate(i, j)))
                ),
            ],
            DimensionAlpha(),
            Consistency.Of(all.Data),
            dimensions.ConvertAll(dimension => new DimensionConsistency(
                dimension.Scale,
                Consistency.Of(dimension.Items.Data)
            )),
            FactorStructure.Of(all.Data, components)
        );
    }

    /// <param name="scoredBy">
    /// The definition that the form was scored by, which an amendment may since have replaced.
    /// </param>
    internal void Add(Submission form, Instrument scoredBy)
    {
        decimal?[] answers =
        [
            .. scoredBy.Items.Select(item =>
                form.Answers.TryGetValue(item.Id, out var answer) ? answer : (decimal?)null
            ),
        ];
        for (var i = 0; i < items.Length; i++)
        {
            values[i] = Number(
                form.Answers.TryGetValue(items[i].Id, out var answer)
                    ? scoredBy.FindItem(items[i].Id)?.ValueOf(answer, answers)
                    : null
            );
        }

        for (var i = 0; i < formScores.Length; i++)
        {
            formScores[i] = form.Scores.GetValueOrDefault(instrument.Scales[i].Id);
        }

        Keep();
    }

    private static double Number(decimal? value) => value is { } known ? (double)known : double.NaN;

    private void Keep()
    {
        all.Add(values);
        foreach (var (_, group) in dimensions)
        {
            group.Add(values);
        }

        for (var i = 0; i < scores.Length; i++)
        {
            scores[i].Add(Number(formScores[i]));
        }
    }

    private Spearman Correlate(int first, int second) =>
        Spearman.Of([
            .. scores[first]
                .Zip(scores[second], (a, b) => new Pair(a, b))
                .Where(pair => double.IsFinite(pair.First + pair.Second)),
        ]);

    private Figure DimensionAlpha()
    {
        var parts = Outline.Scales.Index().Where(scale => scale.Item.Role == ScaleRole.Dimension).ToList();
        if (parts.Count < 2)
        {
            return Figure.Undefined("The instrument has fewer than two dimensions.", 0);
        }

        var group = new ItemGroup(new(parts.ConvertAll(part => part.Item.Id)), [.. parts.Select(part => part.Index)]);
        var row = new double[scores.Length];
        for (var form = 0; form < scores[0].Count; form++)
        {
            foreach (var (position, scale) in parts)
            {
                row[position] = scale.Better == Direction.Lower ? -scores[position][form] : scores[position][form];
            }

            group.Add(row);
        }

        return Consistency.Of(group.Data).Alpha;
    }

    /// <summary>Some positions of a row. A row with a gap among them is left out.</summary>
    private sealed class ItemGroup(Covariances data, int[] positions)
    {
        private readonly double[] picked = new double[positions.Length];

        public Covariances Data => data;

        public void Add(double[] row)
        {
            for (var i = 0; i < positions.Length; i++)
            {
                if (double.IsNaN(picked[i] = row[positions[i]]))
                {
                    return;
                }
            }

            data.Add(picked);
        }
    }
}
