namespace QorTrial.Statistics;

/// <summary>
/// How a measure moved from baseline to follow-up, in those who have both. A fall is negative throughout.
/// </summary>
/// <param name="PercentChange">The mean change as a percentage of the baseline mean.</param>
/// <param name="Srm">The standardized response mean: the mean change over the SD of the change.</param>
/// <param name="EffectSize">The mean change over the baseline SD.</param>
public sealed record Responsiveness(
    Summary Baseline,
    Summary FollowUp,
    Summary Change,
    Figure PercentChange,
    Figure Srm,
    Figure ChangeOverFollowUpSd,
    Figure EffectSize,
    TestResult PairedT,
    TestResult Wilcoxon
)
{
    public static Responsiveness Of(IReadOnlyList<Pair> pairs)
    {
        var baseline = Summary.Of(pairs.Select(pair => pair.First));
        var followUp = Summary.Of(pairs.Select(pair => pair.Second));
        var change = Summary.Of(pairs.Select(pair => pair.Difference));
        var srm = change.Mean.Over(change.Sd, "The change has no variance.");
        var t = srm.Map(value => value * Math.Sqrt(pairs.Count));
        return new(
            baseline,
            followUp,
            change,
            change.Mean.Over(
                baseline.Mean.Map(mean => Math.Abs(Math.Round(mean, 10)) / 100),
                "The baseline mean is zero."
            ),
            srm,
            change.Mean.Over(followUp.Sd, "The follow-up has no variance."),
            change.Mean.Over(baseline.Sd, "The baseline has no variance."),
            t.Value is { } value
                ? TestResult.Of(value, pairs.Count - 1, Tails.TwoSidedT(value, pairs.Count - 1), pairs.Count)
                : TestResult.Undefined(t),
            RankTests.Wilcoxon(pairs)
        );
    }
}
