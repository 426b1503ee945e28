using System.Collections.Immutable;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Allocation;

/// <summary>
/// Permuted blocks within each stratum. A block holds the arms in their ratio, and each person takes one of its
/// remaining places at random, which makes every order of the block equally likely.
/// </summary>
/// <param name="Multiples">
/// Each block size over the sum of the ratios. A block of 4 for two arms is thus one of 6 once a third is added.
/// </param>
internal sealed record PermutedBlocks(Seed Seed, IReadOnlyList<int> Multiples) : Method
{
    public override AllocationMethod Kind => AllocationMethod.Blocks;

    /// <summary>Each stratum's latest block, with the places that each arm has left in it.</summary>
    private ImmutableDictionary<string, (int Number, int[] Left)> Blocks { get; init; } = [];

    public override (string Arm, Method After)? Draw(Entrant entrant, int number)
    {
        var stratum = $"{entrant.ArmsText}\n{Entrant.KeyOf(entrant.Strata)}";
        var (block, left) = Blocks.GetValueOrDefault(stratum, (0, []));
        if (left.Sum() == 0)
        {
            var multiple = Multiples[Seed.Below(Multiples.Count, $"size\n{++block}\n{stratum}")];
            left = [.. entrant.Arms.Select(share => share.Ratio * multiple)];
        }

        var taken = Seed.Among(left, $"place\n{block}\n{left.Sum()}\n{stratum}");
        int[] after = [.. left];
        after[taken]--;
        return (entrant.Arms[taken].Arm, this with { Blocks = Blocks.SetItem(stratum, (block, after)) });
    }
}
