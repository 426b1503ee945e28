using MathNet.Numerics.Random;

namespace QorTrial.Statistics.Outliers;

/// <summary>
/// Everyone's clusters, in one urn for each band of exposure (0, 1, 2–3, 4–7, …). A long exposure varies more than a
/// short one, so a group is only ever compared with draws that have its own mix of them.
/// </summary>
internal sealed class Urns
{
    /// <summary>
    /// From so many clusters for each kind in an urn, it is quicker to draw how many are of each kind than to draw
    /// each.
    /// </summary>
    private const int ManyToAKind = 25;

    private readonly Xoshiro256StarStar random = new(1, threadSafe: false);
    private readonly Dictionary<int, long[]> excesses;
    private readonly Dictionary<int, KeyValuePair<long, int>[]> kinds;
    private readonly long events;
    private readonly long exposure;

    public Urns(List<Clusters> all)
    {
        (events, exposure) = (
            all.Sum(kind => (long)kind.Events * kind.Count),
            Math.Max(1, all.Sum(kind => (long)kind.Exposure * kind.Count))
        );
        excesses = all.GroupBy(BandOf)
            .ToDictionary(
                band => band.Key,
                band => band.SelectMany(kind => Enumerable.Repeat(ExcessOf(kind), kind.Count)).ToArray()
            );
        kinds = excesses.ToDictionary(band => band.Key, band => band.Value.CountBy(excess => excess).ToArray());
    }

    public static (int Band, int Count)[] SizesOf(IEnumerable<Clusters> group) =>
        [.. group.GroupBy(BandOf).Select(band => (band.Key, band.Sum(kind => kind.Count))).Order()];

    public long ExcessOf(IEnumerable<Clusters> group) => group.Sum(kind => ExcessOf(kind) * kind.Count);

    /// <summary>The excess of so many clusters from each urn, drawn without replacement.</summary>
    public long Draw((int Band, int Count)[] sizes)
    {
        var sum = 0L;
        foreach (var (band, count) in sizes)
        {
            sum +=
                count >= ManyToAKind * kinds[band].Length ? DrawByKind(band, count) : DrawEach(excesses[band], count);
        }

        return sum;
    }

    private static int BandOf(Clusters kind) => kind.Exposure == 0 ? -1 : int.Log2(kind.Exposure);

    private long DrawEach(long[] urn, int count)
    {
        var sum = 0L;
        for (var taken = 0; taken < count; taken++)
        {
            var pick = random.Next(taken, urn.Length);
            (urn[taken], urn[pick]) = (urn[pick], urn[taken]);
            sum += urn[taken];
        }

        return sum;
    }

    private long DrawByKind(int band, int count)
    {
        var (sum, size) = (0L, excesses[band].Length);
        foreach (var (excess, held) in kinds[band])
        {
            var taken = Hypergeometric.Sample(random, size, held, count);
            (sum, size, count) = (sum + (excess * taken), size - held, count - taken);
        }

        return sum;
    }

    /// <summary>
    /// Events beyond those expected at the overall rate, times the total exposure, so that ties are exact.
    /// </summary>
    private long ExcessOf(Clusters kind) => (kind.Events * exposure) - (events * kind.Exposure);
}
