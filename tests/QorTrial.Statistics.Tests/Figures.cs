namespace QorTrial.Statistics.Tests;

internal static class Figures
{
    public static void Is(this Figure figure, double expected) =>
        Assert.Equal(expected, Assert.NotNull(figure.Value), 1e-6);

    /// <summary>For p-values, which may be far smaller than any fixed tolerance.</summary>
    public static void IsRelatively(this Figure figure, double expected) => figure.Map(value => value / expected).Is(1);

    public static void IsUndefined(this Figure figure, string because)
    {
        Assert.Null(figure.Value);
        Assert.Contains(because, figure.Reason, StringComparison.Ordinal);
    }

    public static Pair[] Pairs(double[] first, double[] second) => [.. first.Zip(second, (a, b) => new Pair(a, b))];

    /// <summary>The items are named q1, q2 and so on.</summary>
    public static Covariances Items(params double[][] columns)
    {
        var data = new Covariances([.. columns.Select((_, i) => $"q{i + 1}")]);
        for (var row = 0; row < columns[0].Length; row++)
        {
            data.Add([.. columns.Select(column => column[row])]);
        }

        return data;
    }
}
