using MathNet.Numerics.Statistics;

namespace QorTrial.Statistics;

/// <summary>The usual description of a sample. The SD divides by n − 1; quartiles interpolate as R's type 7.</summary>
public sealed record Summary(
    int N,
    Figure Mean,
    Figure Sd,
    Figure Min,
    Figure LowerQuartile,
    Figure Median,
    Figure UpperQuartile,
    Figure Max
)
{
    public static Summary Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        var n = sorted.Length;
        if (n == 0)
        {
            var none = Figure.TooFew(0, 1);
            return new(0, none, Figure.TooFew(0, 2), none, none, none, none, none);
        }

        var sd = n < 2 ? Figure.TooFew(n, 2) : Figure.Of(Math.Sqrt(Variance(sorted)), n);
        return new(
            n,
            Figure.Of(sorted.Average(), n),
            sd,
            Quantile(0),
            Quantile(0.25),
            Quantile(0.5),
            Quantile(0.75),
            Quantile(1)
        );

        Figure Quantile(double share) =>
            Figure.Of(SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7), n);
    }

    /// <summary>Exactly zero when the values are all equal, which rounding would otherwise hide.</summary>
    internal static double Variance(double[] values) =>
        ArrayStatistics.Variance(Array.ConvertAll(values, value => value - values[0]));
}
