namespace QorTrial.Statistics;

/// <summary>A test's statistic and its p, which is two-sided where the test has sides.</summary>
public sealed record TestResult(Figure Statistic, int? Df, Figure P)
{
    internal static TestResult Of(double statistic, int? df, double p, int n) =>
        new(Figure.Of(statistic, n), df, Figure.Of(p, n));

    public static TestResult Undefined(Figure why) => new(why, null, why);
}
