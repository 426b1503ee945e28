namespace QorTrial.Statistics;

/// <summary>One item among those that are summed. The correlations are Pearson's.</summary>
/// <param name="ItemTotal">With the sum of all the items.</param>
/// <param name="ItemRest">With the sum of the other items: the corrected correlation.</param>
public sealed record ItemConsistency(
    string Item,
    Figure Mean,
    Figure Sd,
    Figure AlphaIfDropped,
    Figure ItemTotal,
    Figure ItemRest
);

/// <summary>
/// Cronbach's alpha of items that point the same way. An item with no variance still counts as an item.
/// </summary>
public sealed record Consistency(Figure Alpha, Figure StandardizedAlpha, IReadOnlyList<ItemConsistency> Items)
{
    private const int RowsNeeded = 3;

    public static Consistency Of(Covariances data)
    {
        var (n, k) = (data.N, data.Names.Count);
        int[] all = [.. Enumerable.Range(0, k)];
        var withSum = Array.ConvertAll(all, i => all.Sum(j => data[i, j]));
        var (ofSum, ofItems) = (withSum.Sum(), all.Sum(i => data[i, i]));
        var obstacle = k < 2 || n < RowsNeeded ? data.Obstacle(RowsNeeded) : null;
        return new(
            obstacle ?? Cronbach(k, ofItems, ofSum),
            data.Obstacle(RowsNeeded) ?? Cronbach(k, k, all.Sum(i => all.Sum(j => data.Correlation(i, j)))),
            Array.ConvertAll(all, Item)
        );

        ItemConsistency Item(int i)
        {
            var own = data[i, i];
            var ofRest = ofSum - (2 * withSum[i]) + own;
            var constant = obstacle ?? (own <= 0 ? data.NoVariance(data.Names[i]) : null);
            return new(
                data.Names[i],
                data.Mean(i),
                data.Sd(i),
                obstacle
                    ?? (
                        k < 3
                            ? Figure.Undefined("Only one item would be left.", n)
                            : Cronbach(k - 1, ofItems - own, ofRest)
                    ),
                constant ?? Flat(ofSum) ?? Figure.Of(withSum[i] / Math.Sqrt(own * ofSum), n),
                constant ?? Flat(ofRest) ?? Figure.Of((withSum[i] - own) / Math.Sqrt(own * ofRest), n)
            );
        }

        Figure Cronbach(int items, double itemVariances, double sumVariance) =>
            Flat(sumVariance) ?? Figure.Of(items / (items - 1.0) * (1 - (itemVariances / sumVariance)), n);

        // Items that cancel leave rounding error, not zero.
        Figure? Flat(double variance) => variance <= 1e-12 * ofItems ? data.NoVariance("the sum of the items") : null;
    }
}
