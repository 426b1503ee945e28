using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace QorTrial.Statistics;

/// <summary>Tail areas, computed directly: one minus a distribution function loses every p below 1e-16.</summary>
internal static class Tails
{
    public static double TwoSidedNormal(double z) => SpecialFunctions.Erfc(Math.Abs(z) / Constants.Sqrt2);

    public static double TwoSidedT(double t, double df) => UpperF(t * t, 1, df);

    public static double UpperChiSquare(double x, double df) =>
        x <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(df / 2, x / 2);

    /// <summary>
    /// The F that leaves this area above it; NaN if there is none. Searched on a log scale, since fractional degrees of
    /// freedom make it huge.
    /// </summary>
    public static double CriticalF(double area, double df1, double df2) =>
        df1 > 0
        && df2 > 0
        && Brent.TryFindRoot(log => UpperF(Math.Exp(log), df1, df2) - area, -300, 300, 1e-11, 300, out var root)
            ? Math.Exp(root)
            : double.NaN;

    private static double UpperF(double f, double df1, double df2) =>
        SpecialFunctions.BetaRegularized(df2 / 2, df1 / 2, df2 / (df2 + (df1 * f)));
}
