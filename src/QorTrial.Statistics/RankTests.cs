namespace QorTrial.Statistics;

/// <summary>
/// Rank tests by their large-sample approximations, corrected for ties; the normal ones also for continuity.
/// </summary>
public static class RankTests
{
    /// <summary>
    /// The signed-rank test. Pairs that do not differ are left out; the statistic sums the ranks of the rises.
    /// </summary>
    public static TestResult Wilcoxon(IReadOnlyList<Pair> pairs)
    {
        double[] differences = [.. pairs.Select(pair => pair.Difference).Where(difference => difference != 0)];
        if (pairs.Count < 2 || differences.Length == 0)
        {
            return TestResult.Undefined(
                pairs.Count < 2 ? Figure.TooFew(pairs.Count, 2) : Figure.Undefined("No pair differs.", pairs.Count)
            );
        }

        double n = differences.Length;
        var ranks = new Ranks(differences.Select(Math.Abs));
        var rises = ranks.Values.Where((_, index) => differences[index] > 0).Sum();
        return Normal(rises, n * (n + 1) / 4, (n * (n + 1) * ((2 * n) + 1) / 24) - (ranks.Ties / 48), pairs.Count);
    }

    /// <summary>The statistic is the U of the first group.</summary>
    public static TestResult MannWhitney(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        var ranks = new Ranks(first.Concat(second));
        if (Obstacle(ranks, Math.Sign(first.Count) + Math.Sign(second.Count)) is { } obstacle)
        {
            return TestResult.Undefined(obstacle);
        }

        double a = first.Count,
            b = second.Count,
            n = a + b;
        var u = ranks.Values.Take(first.Count).Sum() - (a * (a + 1) / 2);
        return Normal(u, a * b / 2, a * b / 12 * (n + 1 - (ranks.Ties / (n * (n - 1)))), ranks.Values.Length);
    }

    /// <summary>Empty groups are left out.</summary>
    public static TestResult KruskalWallis(IEnumerable<IReadOnlyList<double>> groups)
    {
        var filled = groups.Where(group => group.Count > 0).ToList();
        var ranks = new Ranks(filled.SelectMany(group => group));
        if (Obstacle(ranks, filled.Count) is { } obstacle)
        {
            return TestResult.Undefined(obstacle);
        }

        double n = ranks.Values.Length,
            between = 0;
        var start = 0;
        foreach (var group in filled)
        {
            between += group.Count * Math.Pow(ranks.Values.Skip(start).Take(group.Count).Average() - ((n + 1) / 2), 2);
            start += group.Count;
        }

        var h = 12 * between / (n * (n + 1)) / (1 - (ranks.Ties / ((n * n * n) - n)));
        return TestResult.Of(h, filled.Count - 1, Tails.UpperChiSquare(h, filled.Count - 1), ranks.Values.Length);
    }

    private static Figure? Obstacle(Ranks ranks, int groups) =>
        groups < 2 ? Figure.Undefined("Fewer than two groups have observations.", ranks.Values.Length)
        : ranks.Values.Length < 3 ? Figure.TooFew(ranks.Values.Length, 3)
        : ranks.AllTied ? Figure.Undefined("All values are equal.", ranks.Values.Length)
        : null;

    private static TestResult Normal(double statistic, double mean, double variance, int n) =>
        TestResult.Of(
            statistic,
            null,
            Tails.TwoSidedNormal(Math.Max(0, Math.Abs(statistic - mean) - 0.5) / Math.Sqrt(variance)),
            n
        );
}
