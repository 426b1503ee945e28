using System.Collections.Immutable;
using System.Numerics;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Allocation;

/// <summary>
/// Pocock and Simon's range method (Biometrics 1975; 31: 103), with the biased coin that Han, Enas and McEntegart give
/// for unequal ratios (Statistics in Medicine 2009; 28: 3329).
/// </summary>
/// <param name="Probability">With which the best arm is taken. It has at most four decimals.</param>
internal sealed record Minimisation(Seed Seed, decimal Probability) : Method
{
    /// <summary>Chances are whole numbers of this many parts, so that no rounding enters a draw.</summary>
    public const int Parts = 10_000;

    public override AllocationMethod Kind => AllocationMethod.Minimisation;

    /// <summary>For each level of each factor, how many people each arm has.</summary>
    private ImmutableDictionary<string, int[]> Counts { get; init; } = [];

    /// <summary>
    /// For each arm, the sum of the factors' ranges if the newcomer joined it. These are numerators over one common
    /// denominator, since floating point would break ties that are exact.
    /// </summary>
    /// <param name="counts">For the newcomer's level of each factor, how many people each arm has.</param>
    public static (BigInteger[] Sums, BigInteger Denominator) Imbalance(
        IReadOnlyList<int> ratios,
        IReadOnlyList<int[]> counts
    )
    {
        var denominator = ratios.Aggregate(BigInteger.One, (product, ratio) => product * ratio);
        BigInteger[] perPerson = [.. ratios.Select(ratio => denominator / ratio)];
        var (sums, shares) = (new BigInteger[ratios.Count], new BigInteger[ratios.Count]);
        foreach (var level in counts)
        {
            for (var arm = 0; arm < shares.Length; arm++)
            {
                shares[arm] = level[arm] * perPerson[arm];
            }

            // One arm grows, so the least share afterwards is its own or the least of the others'.
            var sorted = shares.ToArray();
            Array.Sort(sorted);
            for (var arm = 0; arm < shares.Length; arm++)
            {
                var (joined, leastOther) = (shares[arm] + perPerson[arm], sorted[shares[arm] == sorted[0] ? 1 : 0]);
                sums[arm] += BigInteger.Max(joined, sorted[^1]) - BigInteger.Min(joined, leastOther);
            }
        }

        return (sums, denominator);
    }

    public override (string Arm, Method After)? Draw(Entrant entrant, int number)
    {
        // With no strata, everyone shares one level.
        List<string> levels =
        [
            .. Entrant.LevelsOf(entrant.Strata).DefaultIfEmpty("").Select(level => $"{entrant.ArmsText}\n{level}"),
        ];
        List<int> ratios = [.. entrant.Arms.Select(share => share.Ratio)];
        var counts = levels.ConvertAll(level => Counts.GetValueOrDefault(level) ?? new int[ratios.Count]);
        var sums = Imbalance(ratios, counts).Sums;
        var least = sums.Min();
        var best = Seed.Among([.. ratios.Select((ratio, arm) => sums[arm] == least ? ratio : 0)], $"tie\n{number}");
        var taken = Seed.Among(Chances(ratios, best), $"coin\n{number}");
        var after = levels.Zip(counts, (level, before) =>
            KeyValuePair.Create<string, int[]>(
                level,
                [.. before.Select((count, arm) => arm == taken ? count + 1 : count)]
            )
        );
        return (entrant.Arms[taken].Arm, this with { Counts = Counts.SetItems(after) });
    }

    /// <summary>
    /// Each other arm gets a chance in proportion to its ratio, and the best arm the rest. That rest is the probability
    /// itself for an arm with the smallest ratio, and more for a larger arm, which could otherwise never catch up.
    /// </summary>
    private int[] Chances(List<int> ratios, int best)
    {
        var against = Parts - (int)(Probability * Parts);
        int[] chances = [.. ratios.Select((ratio, arm) => arm == best ? 0 : against * ratio)];
        chances[best] = (Parts * (ratios.Sum() - ratios.Min())) - chances.Sum();
        return chances;
    }
}
