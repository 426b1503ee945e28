using MathNet.Numerics.LinearAlgebra;

namespace QorTrial.Statistics;

/// <summary>Principal components of the correlation matrix, and whether that matrix is worth factoring.</summary>
/// <param name="Kmo">Kaiser, Meyer and Olkin's measure of sampling adequacy.</param>
/// <param name="Bartlett">The test of sphericity.</param>
/// <param name="Eigenvalues">All of them, falling.</param>
/// <param name="Loadings">
/// A row for each item, after varimax. Components are in order of falling variance, each signed so that it sums
/// positive.
/// </param>
/// <param name="Variances">Each rotated component's sum of squared loadings.</param>
/// <param name="Reason">Why the loadings, and perhaps the eigenvalues, are null.</param>
public sealed record FactorStructure(
    int N,
    IReadOnlyList<string> Items,
    Figure Kmo,
    TestResult Bartlett,
    IReadOnlyList<double>? Eigenvalues,
    IReadOnlyList<IReadOnlyList<double>>? Loadings,
    IReadOnlyList<double>? Variances,
    string? Reason
)
{
    private const double Rounding = 1e-10;

    /// <param name="components">How many to keep; null keeps those with an eigenvalue over 1.</param>
    public static FactorStructure Of(Covariances data, int? components = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(components ?? 1, 1, nameof(components));
        var (n, k) = (data.N, data.Names.Count);
        if (data.Obstacle(rowsNeeded: k + 1) is { } obstacle)
        {
            return new(n, data.Names, obstacle, TestResult.Undefined(obstacle), null, null, null, obstacle.Reason);
        }

        var correlations = Matrix<double>.Build.Dense(k, k, data.Correlation);
        var decomposition = correlations.Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, k).OrderByDescending(i => decomposition.EigenValues[i].Real)];
        var values = Array.ConvertAll(order, i =>
            decomposition.EigenValues[i].Real is var value and > Rounding ? value : 0
        );
        var vectors = Array.ConvertAll(order, i => decomposition.EigenVectors.Column(i).ToArray());

        var rank = values.Count(value => value > 0);
        var singular =
            rank < k
                ? Figure.Undefined("The correlation matrix is singular: some items follow exactly from others.", n)
                : null;
        var kept = components ?? values.Count(value => value > 1 + Rounding);
        var rotated =
            kept == 0 || kept > rank
                ? null
                : Varimax.Rotate([
                    .. vectors
                        .Take(kept)
                        .Select((vector, c) => Array.ConvertAll(vector, entry => entry * Math.Sqrt(values[c]))),
                ]);
        return new(
            n,
            data.Names,
            singular ?? Adequacy(data, values, vectors),
            singular is null ? Sphericity(n, values) : TestResult.Undefined(singular),
            values,
            rotated is null
                ? null
                : [.. Enumerable.Range(0, k).Select(item => Array.ConvertAll(rotated, component => component[item]))],
            rotated is null ? null : Array.ConvertAll(rotated, Varimax.Variance),
            rotated is not null ? null
                : kept == 0 ? "No eigenvalue is over 1."
                : kept > rank ? $"{kept} components were asked for, and the items have only {rank}."
                : "The rotation did not converge."
        );
    }

    private static Figure Adequacy(Covariances data, double[] values, double[][] vectors)
    {
        double Inverse(int i, int j) => vectors.Select((vector, c) => vector[i] * vector[j] / values[c]).Sum();

        double[] diagonal = [.. values.Select((_, i) => Inverse(i, i))];
        double plain = 0,
            partial = 0;
        for (var i = 0; i < values.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                plain += Math.Pow(data.Correlation(i, j), 2);
                partial += Math.Pow(Inverse(i, j), 2) / (diagonal[i] * diagonal[j]);
            }
        }

        return plain < Rounding * Rounding
            ? Figure.Undefined("The items are uncorrelated.", data.N)
            : Figure.Of(plain / (plain + partial), data.N);
    }

    private static TestResult Sphericity(int n, double[] values)
    {
        var k = values.Length;
        var (chiSquare, df) = (
            Math.Max(0, -(n - 1 - (((2 * k) + 5) / 6.0)) * values.Sum(value => Math.Log(value))),
            k * (k - 1) / 2
        );
        return TestResult.Of(chiSquare, df, Tails.UpperChiSquare(chiSquare, df), n);
    }
}
