namespace QorTrial.Statistics.Outliers;

/// <summary>
/// So many independent clusters, each with the same events in the same exposure. Events within a cluster need not be
/// independent.
/// </summary>
public readonly record struct Clusters(int Events, int Exposure, int Count);

/// <param name="P">One-sided, and not adjusted for the number of groups.</param>
public sealed record Verdict(double P, bool Flagged);

/// <summary>
/// Tests each group for a higher rate than all the others together, by asking how often clusters drawn at random from
/// everyone would do as badly. It assumes no distribution: only that clusters of like exposure could as well have been
/// in any group.
/// </summary>
public static class LeaveOneOut
{
    /// <summary>
    /// Sampling stops at so many draws that are as extreme as the group (Besag and Clifford's sequential p-value).
    /// </summary>
    private const int Exceedances = 50;

    /// <summary>
    /// Null for a group that is empty, or has no other to be compared with. The same input always gives the same
    /// verdicts.
    /// </summary>
    /// <param name="level">
    /// The greatest chance of any flag when the groups are all alike, shared equally among them.
    /// </param>
    public static Verdict?[] Test(IReadOnlyList<IReadOnlyList<Clusters>> groups, double level)
    {
        var tested = groups.Count(group => group.Count > 0);
        List<Clusters> all = [.. groups.SelectMany(group => group).OrderBy(kind => (kind.Exposure, kind.Events))];
        var urns = all.TrueForAll(kind => kind is { Exposure: 1, Events: 0 or 1 }) ? null : new Urns(all);
        Verdict Judge(IReadOnlyList<Clusters> group)
        {
            var p = urns is null
                ? Fisher(group, all)
                : Sample(group, urns, (int)Math.Ceiling(Exceedances * tested / level));
            return new(p, p <= level / tested);
        }

        return [.. groups.Select(group => tested < 2 || group.Count == 0 ? null : Judge(group))];
    }

    /// <summary>With one yes or no for each cluster, the draws are hypergeometric and need no sampling.</summary>
    private static double Fisher(IReadOnlyList<Clusters> group, List<Clusters> all)
    {
        static (int Size, int Events) Totals(IEnumerable<Clusters> kinds) =>
            (kinds.Sum(kind => kind.Count), kinds.Sum(kind => kind.Events * kind.Count));

        var ((drawn, seen), (size, events)) = (Totals(group), Totals(all));
        return Math.Min(
            1,
            Enumerable
                .Range(seen, Math.Min(drawn, events) - seen + 1)
                .Sum(count => Hypergeometric.Chance(size, events, drawn, count))
        );
    }

    private static double Sample(IReadOnlyList<Clusters> group, Urns urns, int mostDraws)
    {
        var (observed, sizes, exceeded) = (urns.ExcessOf(group), Urns.SizesOf(group), 0);
        for (var draws = 1; draws <= mostDraws; draws++)
        {
            if (urns.Draw(sizes) >= observed && ++exceeded == Exceedances)
            {
                return (double)Exceedances / draws;
            }
        }

        return (exceeded + 1.0) / (mostDraws + 1);
    }
}
