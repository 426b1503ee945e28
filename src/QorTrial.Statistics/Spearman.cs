using MathNet.Numerics.Statistics;

namespace QorTrial.Statistics;

/// <summary>Spearman's rank correlation, with a two-sided p from the t approximation.</summary>
public sealed record Spearman(Figure Rho, Figure P)
{
    public static Spearman Of(IReadOnlyList<Pair> pairs)
    {
        var n = pairs.Count;
        var (first, second) = (
            new Ranks(pairs.Select(pair => pair.First)),
            new Ranks(pairs.Select(pair => pair.Second))
        );
        if (n < 3 || first.AllTied || second.AllTied)
        {
            var none = n < 3 ? Figure.TooFew(n, 3) : Figure.Undefined("One of the two variables has no variance.", n);
            return new(none, none);
        }

        var rho = Correlation.Pearson(first.Values, second.Values);
        return 1 - Math.Abs(rho) < 1e-14
            ? new(Figure.Of(Math.Sign(rho), n), Figure.Undefined("The correlation is perfect, so t has no value.", n))
            : new(
                Figure.Of(rho, n),
                Figure.Of(Tails.TwoSidedT(rho * Math.Sqrt((n - 2) / (1 - (rho * rho))), n - 2), n)
            );
    }
}
