using System.Numerics;
using System.Runtime.CompilerServices;

namespace QorTrial.Statistics;

/// <summary>
/// Means and covariances of named variables, gathered a row at a time in constant memory. Sums are taken about the
/// first row, so they are exact for whole numbers, and a variable that never varies has a variance of exactly zero.
/// </summary>
public sealed class Covariances
{
    private readonly double[] origin;
    private readonly double[] sums;
    private readonly double[] shifted;
    private readonly double[][] products;

    public Covariances(IReadOnlyList<string> names)
    {
        Names = names;
        origin = new double[names.Count];
        sums = new double[names.Count];
        // Padded, so that the last vector of a row needs no special case.
        shifted = new double[names.Count + Vector<double>.Count];
        products = [.. names.Select(_ => new double[shifted.Length])];
    }

    public IReadOnlyList<string> Names { get; }

    public int N { get; private set; }

    /// <summary>The sample covariance, for two rows or more.</summary>
    internal double this[int i, int j] =>
        (products[Math.Max(i, j)][Math.Min(i, j)] - (sums[i] * sums[j] / N)) / (N - 1);

    /// <summary>Adds one value for each variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> row)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, origin.Length);
        if (N++ == 0)
        {
            row.CopyTo(origin);
        }

        for (var i = 0; i < row.Length; i++)
        {
            sums[i] += shifted[i] = row[i] - origin[i];
        }

        for (var i = 0; i < row.Length; i++)
        {
            var (target, factor) = (products[i], shifted[i]);
            for (var j = 0; j <= i; j += Vector<double>.Count)
            {
                (new Vector<double>(target, j) + (new Vector<double>(shifted, j) * factor)).CopyTo(target, j);
            }
        }
    }

    public Figure Mean(int i) => N < 1 ? Figure.TooFew(N, 1) : Figure.Of(origin[i] + (sums[i] / N), N);

    public Figure Sd(int i) => N < 2 ? Figure.TooFew(N, 2) : Figure.Of(Math.Sqrt(this[i, i]), N);

    internal double Correlation(int i, int j) => i == j ? 1 : this[i, j] / Math.Sqrt(this[i, i] * this[j, j]);

    /// <summary>Why the variables have no correlation matrix, if they have none.</summary>
    internal Figure? Obstacle(int rowsNeeded)
    {
        if (Names.Count < 2)
        {
            return Figure.Undefined("This needs at least two items.", N);
        }

        var constant = Names.Where((_, i) => this[i, i] <= 0).ToList();
        return N < rowsNeeded ? Figure.TooFew(N, rowsNeeded)
            : constant.Count > 0 ? NoVariance(string.Join(", ", constant))
            : null;
    }

    internal Figure NoVariance(string of) => Figure.Undefined($"There is no variance in {of}.", N);
}
