namespace QorTrial.Statistics;

/// <summary>The 95% confidence interval of a mean, from Student's t.</summary>
public static class MeanInterval
{
    /// <summary>Half its width; null below two values.</summary>
    public static double? Margin(long n, double? sd) =>
        n < 2 ? null : Math.Sqrt(Tails.CriticalF(0.05, 1, n - 1) / n) * sd;
}
