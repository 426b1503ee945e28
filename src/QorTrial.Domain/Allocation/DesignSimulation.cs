using System.Globalization;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Allocation;

/// <summary>A figure over many simulated trials. Only one trial in twenty is worse than the percentile.</summary>
internal sealed record Spread(double Mean, double Percentile95, double Most);

/// <summary>
/// What a design would give. An imbalance is the range of the arms' sizes at the end of a trial, each size being
/// divided by the arm's ratio over the smallest ratio.
/// </summary>
/// <param name="WorstLevel">The imbalance of the level, of any factor, that has the most. Null with no strata.</param>
/// <param name="GuessedRight">
/// The share of arms that a site would guess if it knew its own earlier arms, and always named the one that is furthest
/// behind: within the stratum for blocks, and by the method's own rule for minimisation.
/// </param>
/// <param name="GuessedByChance">The share that it would guess by always naming the largest arm.</param>
internal sealed record SimulatedDesign(
    int Participants,
    int Trials,
    Spread Imbalance,
    Spread? WorstLevel,
    double GuessedRight,
    double GuessedByChance
);

/// <summary>
/// Runs a design on made-up trials, in which every level of a factor is equally common. Its seeds are fixed and have
/// nothing to do with the study's, so the same question always gets the same answer.
/// </summary>
internal static class DesignSimulation
{
    public const int MostParticipants = 10_000;
    private const int MostTrials = 1000;
    private const int MostAllocations = 200_000;

    public static Outcome<SimulatedDesign> Run(
        Study study,
        DesignChoice choice,
        int participants,
        CancellationToken cancellation
    )
    {
        var design = Designs.Of(study, choice, salt: "", seed: "");
        if (design.IsRefused || participants is < 2 or > MostParticipants)
        {
            return design.Refusal
                ?? Refusal.Invalid("participants", $"Simulate a trial of 2 to {MostParticipants:N0} participants.");
        }

        var (protocol, ratios) = (study.Latest, design.Value.Arms.Select(share => share.Ratio).ToList());
        var factors = protocol.Randomisation!.Strata.ToDictionary(
            factor => factor.Name,
            factor => factor.LevelsIn(protocol).Where(level => !level.Retired).Select(level => level.Code).ToList()
        );
        var trials = Enumerable
            .Range(1, Math.Min(MostTrials, MostAllocations / participants))
            .Select(trial =>
            {
                cancellation.ThrowIfCancellationRequested();
                var seeded = design.Value with { Seed = trial.ToString(CultureInfo.InvariantCulture) };
                return RunOne(seeded, factors, protocol.Sites, participants);
            })
            .ToList();
        return new SimulatedDesign(
            participants,
            trials.Count,
            SpreadOf(trials.Select(trial => trial.Imbalance)),
            factors.Count == 0 ? null : SpreadOf(trials.Select(trial => trial.WorstLevel)),
            trials.Average(trial => trial.Guessed) / participants,
            (double)ratios.Max() / ratios.Sum()
        );
    }

    /// <summary>The range of the arms' sizes, each divided by its ratio over the smallest ratio.</summary>
    public static double ImbalanceOf(IEnumerable<int> counts, IReadOnlyList<int> ratios)
    {
        var sizes = counts.Zip(ratios, (count, ratio) => (double)count * ratios.Min() / ratio).ToList();
        return sizes.Max() - sizes.Min();
    }

    private static (double Imbalance, double WorstLevel, double Guessed) RunOne(
        DesignSet design,
        Dictionary<string, List<string>> factors,
        IReadOnlyList<Site> sites,
        int participants
    )
    {
        var (method, people, guessed) = (design.Start(), new Seed($"people {design.Seed}"), 0.0);
        List<int> ratios = [.. design.Arms.Select(share => share.Ratio)];
        List<string> arms = [.. design.Arms.Select(share => share.Arm)];
        Dictionary<string, int[]> byLevel = [],
            seenBySite = [];
        int[] In(Dictionary<string, int[]> counts, string key) =>
            counts.TryGetValue(key, out var found) ? found : counts[key] = new int[arms.Count];

        var all = new int[arms.Count];
        for (var number = 1; number <= participants; number++)
        {
            var site = sites[people.Below(sites.Count, $"{number}")].Id;
            var strata = factors.ToDictionary(
                factor => factor.Key,
                factor =>
                    factor.Key == Factor.Site
                        ? site
                        : factor.Value[people.Below(factor.Value.Count, $"{number} {factor.Key}")]
            );
            List<string> levels = [.. Entrant.LevelsOf(strata)];
            var groups = method.Kind == AllocationMethod.Blocks ? [Entrant.KeyOf(strata)] : levels.DefaultIfEmpty("");
            List<int[]> seen = [.. groups.Select(group => In(seenBySite, $"{site} {group}"))];

            (var arm, method) = method.Draw(new(design.Arms, strata), number)!.Value;
            var taken = arms.IndexOf(arm);

            // A site that sees a tie picks one of the tied arms, and is right in that share of cases.
            var sums = Minimisation.Imbalance(ratios, seen).Sums;
            var least = sums.Min();
            guessed += sums[taken] == least ? 1.0 / sums.Count(sum => sum == least) : 0;
            foreach (var counts in levels.Select(level => In(byLevel, level)).Concat(seen).Append(all))
            {
                counts[taken]++;
            }
        }

        var worstLevel = byLevel.Values.Select(counts => ImbalanceOf(counts, ratios)).DefaultIfEmpty().Max();
        return (ImbalanceOf(all, ratios), worstLevel, guessed);
    }

    private static Spread SpreadOf(IEnumerable<double> figures)
    {
        var sorted = figures.Order().ToList();
        return new(sorted.Average(), sorted[(int)Math.Ceiling(0.95 * sorted.Count) - 1], sorted[^1]);
    }
}
