using System.Globalization;
using System.Numerics;
using System.Text.Json;
using QorTrial.Domain.Allocation;
using QorTrial.Testing;

namespace QorTrial.Domain.Tests.Allocation;

/// <summary>The simulations have fixed seeds, and their tolerances are four standard errors.</summary>
public sealed class MethodTests
{
    public static TheoryData<string> Ratios => ["1:1", "2:1", "1:1:1", "3:2", "2:2:1"];

    [Fact]
    public void Minimisation_gives_the_reference_imbalances_and_prefers_the_reference_arms()
    {
        var cases = File.ReadAllLines(Repository.ReferenceData("trials/minimisation.csv"))[1..];
        Assert.NotEmpty(cases);
        foreach (var parts in cases.Select(line => line.Split('"')))
        {
            var (name, ratios) = (parts[0].Split(',')[0], RatiosOf(parts[0].Split(',')[1]));
            var (sums, denominator) = Minimisation.Imbalance(ratios, JsonSerializer.Deserialize<int[][]>(parts[1]));
            var fractions = sums.Select(sum =>
                BigInteger.GreatestCommonDivisor(sum, denominator) is var common && common == denominator
                    ? $"{sum / common}"
                    : $"{sum / common}/{denominator / common}"
            );
            var preferred = sums.Index().Where(arm => arm.Item == sums.Min()).Select(arm => arm.Index + 1);

            Assert.Equal((name, parts[2]), (name, $",{string.Join(' ', fractions)},{string.Join(' ', preferred)}"));
        }
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void Every_block_of_every_stratum_holds_the_arms_in_their_ratio(string ratio)
    {
        var ratios = RatiosOf(ratio);
        var people = Trial(new PermutedBlocks(new("seed"), [2]), ratios, 3000);

        Assert.All(people.GroupBy(person => (person.Site, person.Sex), person => person.Arm), stratum =>
            Assert.All(stratum.Chunk(2 * ratios.Sum()).SkipLast(1), block =>
                Assert.Equal(ratios.Select(own => 2 * own), CountsOf(block, ratios))
            )
        );
    }

    [Fact]
    public void Each_block_size_and_each_order_of_a_block_is_equally_likely()
    {
        const int Trials = 6000;
        var starts = Enumerable
            .Range(0, Trials)
            .Select(seed => string.Concat(Arms(new PermutedBlocks(new($"{seed}"), [1, 2]), [1, 1], 4)))
            .CountBy(start => start)
            .Where(start => start.Key[0] == start.Key[1])
            .ToDictionary();

        // Only a block of four can begin with one arm twice: half of the blocks, and two of their six orders.
        Assert.Equal(["0011", "1100"], starts.Keys.Order());
        Assert.All(starts.Values, count => AssertShare(1.0 / 12, count, Trials));
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void In_blocks_each_position_gets_each_arm_in_its_ratio(string ratio) =>
        AssertEachPosition(RatiosOf(ratio), seed => new PermutedBlocks(seed, [1, 2, 3]));

    [Theory]
    [InlineData("1:1")]
    [InlineData("1:1:1")]
    public void In_minimisation_of_equal_arms_each_position_gets_each_arm_equally(string ratio) =>
        AssertEachPosition(RatiosOf(ratio), seed => new Minimisation(seed, 0.8m));

    [Theory]
    [MemberData(nameof(Ratios))]
    public void Minimisation_keeps_every_level_close_to_the_ratio_even_with_a_weak_coin(string ratio)
    {
        var ratios = RatiosOf(ratio);

        // A coin that gave the best arm just 0.6 could never give the larger arm of 2:1 its two thirds.
        var people = Trial(new Minimisation(new("seed"), 0.6m), ratios, 6000);

        Assert.All(people.GroupBy(person => person.Site).Concat(people.GroupBy(person => person.Sex)), level =>
            Assert.All(CountsOf(level.Select(person => person.Arm), ratios).Zip(ratios), arm =>
                Assert.InRange(arm.First - (level.Count() * arm.Second / (double)ratios.Sum()), -12, 12)
            )
        );
    }

    [Theory]
    [InlineData("1:1", 0.8, 0.8)]
    [InlineData("1:1", 0.9999, 0.9999)]
    [InlineData("2:1", 0.8, 0.8)]
    [InlineData("1:2", 0.8, 0.9)]
    public void The_best_arm_is_taken_with_the_probability_and_a_larger_one_more_often(
        string ratio,
        decimal probability,
        double expected
    )
    {
        // The second arm is the best after one person in the first arm, or after two if the arms are unequal.
        var thirds = Enumerable
            .Range(0, 30_000)
            .Select(seed => Arms(new Minimisation(new($"{seed}"), probability), RatiosOf(ratio), 3))
            .Where(arms => ratio == "1:1" ? arms[0] == 0 : arms is [0, 0, _])
            .Select(arms => ratio == "1:1" ? arms[1] : arms[2])
            .ToList();

        Assert.True(thirds.Count > 100);
        AssertShare(expected, thirds.Count(arm => arm == 1), thirds.Count);
    }

    /// <summary>
    /// Stored trials are verified by these draws, so they can never change. docs/audit-format.md has them.
    /// </summary>
    [Fact]
    public void The_documented_seed_gives_the_documented_arms()
    {
        var (seed, page) = (new Seed(new('0', 64)), Repository.Read("docs/audit-format.md"));
        string Letters(Method method, int[] ratios) => string.Concat(Arms(method, ratios, 12).Select(arm => "ab"[arm]));

        Assert.Contains($"`{Letters(new PermutedBlocks(seed, [2, 3]), [1, 1])}`", page, StringComparison.Ordinal);
        Assert.Contains($"`{Letters(new Minimisation(seed, 0.8m), [2, 1])}`", page, StringComparison.Ordinal);
    }

    private static int[] RatiosOf(string ratio) =>
        [.. ratio.Split(':').Select(part => int.Parse(part, CultureInfo.InvariantCulture))];

    private static IEnumerable<int> CountsOf(IEnumerable<int> arms, int[] ratios) =>
        ratios.Select((_, arm) => arms.Count(given => given == arm));

    private static void AssertShare(double expected, int count, int of)
    {
        var margin = (4 * Math.Sqrt(expected * (1 - expected) / of)) + (1.0 / of);
        Assert.InRange((double)count / of, expected - margin, expected + margin);
    }

    private static void AssertEachPosition(int[] ratios, Func<Seed, Method> start)
    {
        const int Trials = 2000;
        var trials = Enumerable.Range(0, Trials).Select(seed => Trial(start(new($"{seed}")), ratios, 16)).ToList();
        foreach (var position in Enumerable.Range(0, 16))
        {
            Assert.All(CountsOf(trials.Select(trial => trial[position].Arm), ratios).Zip(ratios), arm =>
                AssertShare((double)arm.Second / ratios.Sum(), arm.First, Trials)
            );
        }
    }

    private static List<int> Arms(Method method, int[] ratios, int people) =>
        Run(method, ratios, Enumerable.Repeat(new Dictionary<string, string> { ["site"] = "seoul" }, people));

    /// <summary>Every trial has the same people in the same order, so only the seed differs between two.</summary>
    private static List<(string Site, string Sex, int Arm)> Trial(Method method, int[] ratios, int size)
    {
        var random = new Random(1);
        var people = Enumerable
            .Range(0, size)
            .Select(_ => new Dictionary<string, string>
            {
                ["site"] = $"site{random.Next(3)}",
                ["sex"] = random.Next(3) == 0 ? "male" : "female",
            })
            .ToList();
        return [.. people.Zip(Run(method, ratios, people), (person, arm) => (person["site"], person["sex"], arm))];
    }

    private static List<int> Run(Method method, int[] ratios, IEnumerable<Dictionary<string, string>> people)
    {
        List<Share> shares = [.. ratios.Select((ratio, arm) => new Share($"{(char)('a' + arm)}", ratio))];
        List<int> arms = [];
        foreach (var strata in people)
        {
            (var arm, method) = method.Draw(new(shares, strata), arms.Count + 1).Value;
            arms.Add(arm[0] - 'a');
        }

        return arms;
    }
}
