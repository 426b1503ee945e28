using CsCheck;
using static QorTrial.Statistics.Tests.Figures;

namespace QorTrial.Statistics.Tests;

/// <summary>
/// Model-made samples with ties and zero differences. The expected values are from R 4.2.2 and psych 2.2.9.
/// </summary>
public sealed class SampleTests
{
    private static readonly double[] Before = [12, 15, 15, 20, 9, 17, 22, 15, 11, 18];
    private static readonly double[] After = [14, 15, 13, 24, 11, 17, 25, 19, 10, 22];

    [Fact]
    public void A_sample_is_summarised()
    {
        var summary = Summary.Of(Before);
        summary.Mean.Is(15.4);
        summary.Sd.Is(4.0331955899);
        Assert.Equal(
            [9, 12.75, 15, 17.75, 22],
            new[] { summary.Min, summary.LowerQuartile, summary.Median, summary.UpperQuartile, summary.Max }.Select(
                figure => figure.Value
            )
        );
    }

    [Fact]
    public void Each_index_of_responsiveness_has_its_own_divisor()
    {
        var change = Responsiveness.Of(Pairs(Before, After));
        change.PercentChange.Is(100 * 1.6 / 15.4);
        change.Srm.Is(1.6 / 2.2211108332);
        change.EffectSize.Is(1.6 / 4.0331955899);
        change.ChangeOverFollowUpSd.Is(1.6 / 5.3333333333);
        change.PairedT.Statistic.Is(2.277979189806);
        change.PairedT.P.IsRelatively(0.048723233245);
        change.Wilcoxon.Statistic.Is(32);
        change.Wilcoxon.P.IsRelatively(0.056237803877);
    }

    [Fact]
    public void Agreement_has_its_intervals_and_limits()
    {
        var agreement = Agreement.Of(Pairs(Before, After));
        agreement.Spearman.Rho.Is(0.92645010990);
        agreement.Spearman.P.IsRelatively(0.00011707124218);
        AssertEstimate(agreement.Icc21, 0.85035629454, 0.42602045971, 0.96255665976);
        AssertEstimate(agreement.Icc31, 0.88966202783, 0.61932949471, 0.97140801941);
        agreement.Sem.Is(Math.Sqrt(70.0 / 20));
        agreement.LowerLimit.Is(1.6 - (1.96 * 2.2211108332));
        agreement.UpperLimit.Is(1.6 + (1.96 * 2.2211108332));
    }

    [Fact]
    public void Three_people_are_enough_for_agreement()
    {
        var agreement = Agreement.Of(Pairs([1, 4, 9], [3, 2, 12]));
        agreement.Spearman.P.IsRelatively(2.0 / 3);
        AssertEstimate(agreement.Icc21, 0.875, -0.31385155410, 0.99664877655);
        AssertEstimate(agreement.Icc31, 0.85, -0.51948051948, 0.99585062241);
    }

    [Fact]
    public void Groups_are_compared_by_rank()
    {
        var (two, three) = (
            RankTests.MannWhitney(Before, After),
            RankTests.KruskalWallis([Before, [], After, [9, 9, 12]])
        );
        two.Statistic.Is(43);
        two.P.IsRelatively(0.62146656233);
        three.Statistic.Is(5.310451977401);
        three.P.IsRelatively(0.070282953717);
        Assert.Equal(2, three.Df);
        RankTests.MannWhitney([1, 4, 9], [3, 2, 12]).P.Is(1);
    }

    [Fact]
    public void Equal_steps_on_a_scale_of_thirds_are_ties() =>
        Assert.Equal(
            RankTests.Wilcoxon(Pairs([0, 2, 2, 0], [1, 3, 1, 3])),
            RankTests.Wilcoxon(Pairs([0, 200 / 3.0, 200 / 3.0, 0], [100 / 3.0, 100, 100 / 3.0, 100]))
        );

    [Fact]
    public void What_cannot_be_computed_says_why()
    {
        Summary.Of([]).Mean.IsUndefined("no observations");
        Summary.Of([1]).Sd.IsUndefined("at least 2");
        Spearman.Of(Pairs([1, 2], [2, 1])).Rho.IsUndefined("at least 3");
        Spearman.Of(Pairs([1, 2, 3], [5, 5, 5])).Rho.IsUndefined("no variance");
        Spearman.Of(Pairs([1, 2, 3], [9, 5, 4])).P.IsUndefined("perfect");
        Responsiveness.Of(Pairs([0.1, 0.2, 0.3], [0.2, 0.3, 0.4])).PairedT.P.IsUndefined("change has no variance");
        Responsiveness.Of(Pairs([0.1, 0.1, 0.1], [1, 2, 3])).EffectSize.IsUndefined("baseline has no variance");
        Responsiveness.Of(Pairs([-1, 0, 1], [1, 2, 4])).PercentChange.IsUndefined("mean is zero");
        Responsiveness.Of(Pairs(Before, Before)).Wilcoxon.P.IsUndefined("No pair differs");
        Agreement.Of(Pairs(Before, Before)).Icc21.Value.Is(1);
        Agreement.Of(Pairs(Before, Before)).Icc21.Lower.IsUndefined("no error variance");
        Agreement.Of(Pairs([2, 2, 2], [3, 3, 3])).Icc21.Value.IsUndefined("do not differ");
        RankTests.MannWhitney(Before, []).P.IsUndefined("two groups");
        RankTests
            .KruskalWallis([
                [1, 1],
                [1, 1],
            ])
            .P.IsUndefined("equal");
    }

    [Fact]
    public void No_tiny_sample_throws_or_leaves_a_range() =>
        Gen.Select(Gen.Int[0, 3], Gen.Int[0, 3], (a, b) => new Pair(a, b))
            .Array[0, 6]
            .Sample(
                pairs =>
                {
                    var (change, agreement) = (Responsiveness.Of(pairs), Agreement.Of(pairs));
                    Assert.All([change.PairedT.P, change.Wilcoxon.P, agreement.Spearman.P], p =>
                        Assert.InRange(p.Value ?? 0, 0, 1)
                    );
                    Assert.False(agreement.Icc31.Lower.Value > agreement.Icc31.Upper.Value);
                },
                seed: "0000000000a1",
                iter: 1000
            );

    private static void AssertEstimate(Estimate estimate, double value, double lower, double upper)
    {
        estimate.Value.Is(value);
        estimate.Lower.Is(lower);
        estimate.Upper.Is(upper);
    }
}
