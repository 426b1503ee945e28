namespace QorTrial.Statistics;

/// <summary>Kaiser's varimax with his normalisation, turning two components at a time until no pair moves.</summary>
internal static class Varimax
{
    private const int MostSweeps = 5000;

    /// <summary>
    /// Takes and returns each component's loadings: by falling variance, each summing positive. Null if it does not
    /// converge.
    /// </summary>
    public static double[][]? Rotate(double[][] components)
    {
        // An item that loads on nothing has no direction to normalise.
        double[] lengths =
        [
            .. components[0]
                .Select(
                    (_, item) => Math.Sqrt(components.Sum(c => c[item] * c[item])) is var length and > 1e-9 ? length : 1
                ),
        ];
        var turned = Array.ConvertAll(components, component =>
            component.Select((loading, item) => loading / lengths[item]).ToArray()
        );
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var moved = false;
            for (var first = 0; first < turned.Length; first++)
            {
                for (var second = first + 1; second < turned.Length; second++)
                {
                    moved |= Turn(turned[first], turned[second]);
                }
            }

            if (!moved)
            {
                return
                [
                    .. turned
                        .Select(component =>
                            Positive([.. component.Select((loading, item) => loading * lengths[item])])
                        )
                        .OrderByDescending(Variance),
                ];
            }
        }

        return null;
    }

    public static double Variance(double[] component) => component.Sum(loading => loading * loading);

    private static double[] Positive(double[] component) =>
        component.Sum() < 0 ? Array.ConvertAll(component, loading => -loading) : component;

    private static bool Turn(double[] x, double[] y)
    {
        double a = 0,
            b = 0,
            c = 0,
            d = 0;
        for (var i = 0; i < x.Length; i++)
        {
            var (u, v) = ((x[i] * x[i]) - (y[i] * y[i]), 2 * x[i] * y[i]);
            (a, b, c, d) = (a + u, b + v, c + (u * u) - (v * v), d + (2 * u * v));
        }

        var (slope, curvature) = (d - (2 * a * b / x.Length), c - (((a * a) - (b * b)) / x.Length));
        // No slope and a negative curvature is the worst angle, not the best.
        if (Math.Abs(slope) < 1e-10 && curvature > -1e-10)
        {
            return false;
        }

        var (sin, cos) = Math.SinCos(Math.Atan2(slope, curvature) / 4);
        for (var i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = ((cos * x[i]) + (sin * y[i]), (cos * y[i]) - (sin * x[i]));
        }

        return true;
    }
}
