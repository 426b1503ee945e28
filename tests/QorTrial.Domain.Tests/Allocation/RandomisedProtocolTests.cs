using QorTrial.Domain.Allocation;
using QorTrial.Domain.Definitions;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;

namespace QorTrial.Domain.Tests.Allocation;

public sealed class RandomisedProtocolTests
{
    private const string TwoArms = "arms: [{ id: a }, { id: b }]";

    [Theory]
    [InlineData(TwoArms, "'arms' need 'randomisation'")]
    [InlineData("randomisation: { method: blocks }", "needs 'arms'")]
    [InlineData("arms: [{ id: a }]\nrandomisation: { method: blocks }", "at least 2")]
    [InlineData("arms: [{ id: a }, { id: A }]\nrandomisation: { method: list }", "already given")]
    [InlineData("arms: [{ id: a, ratio: 0 }, { id: b }]\nrandomisation: { method: list }", "from 1 to 100")]
    [InlineData(
        "arms: [{ id: a, control: true }, { id: b, control: true }]\nrandomisation: { method: list }",
        "Only one"
    )]
    [InlineData(TwoArms + "\nrandomisation: { method: urn }", "blocks, minimisation, list, external")]
    [InlineData(TwoArms + "\nrandomisation: { method: blocks, blinding: single }", "open, double")]
    [InlineData(TwoArms + "\nrandomisation: { method: blocks, blockSizes: [4] }", "foresee the next arm")]
    [InlineData(TwoArms + "\nrandomisation: { method: blocks, strata: [sx] }", "There is no field 'sx'")]
    [InlineData(TwoArms + "\nrandomisation: { method: blocks, strata: [site, site] }", "already given")]
    [InlineData(TwoArms + "\nrandomisation: { method: blocks, strata: [age] }", "{ field: age, cuts: [65] }")]
    [InlineData(TwoArms + "\nrandomisation: { method: blocks, strata: [note] }", "'note' is none")]
    [InlineData(TwoArms + "\nrandomisation: { method: blocks, strata: [village] }", "is identifying")]
    [InlineData(TwoArms + "\nrandomisation: { method: blocks, strata: [{ field: sex, cuts: [1] }] }", "'cuts' need")]
    [InlineData(TwoArms + "\nrandomisation: { method: blocks, strata: [{ field: age, cuts: [65, 40] }] }", "rising")]
    [InlineData(TwoArms + "\nrandomisation: { method: blocks }\nmilestones: [randomisation]", "cannot be a milestone")]
    public void A_fault_is_named(string lines, string cause) =>
        Assert.Contains(cause, Assert.Single(Read(lines).Faults).Message, StringComparison.Ordinal);

    [Fact]
    public void A_study_without_arms_may_still_call_a_milestone_randomisation() =>
        Assert.Equal(
            AnchorKind.Milestone,
            Read("milestones: [randomisation]", "randomisation").Value.Visits[0].Anchor.Kind
        );

    [Fact]
    public void A_protocol_that_does_not_say_is_double_blind() =>
        Assert.True(Study.Of(Read(TwoArms + "\nrandomisation: { method: blocks }").Value).IsBlind);

    [Theory]
    [InlineData(39.9, "<40")]
    [InlineData(40, "40 to <65")]
    [InlineData(64.99, "40 to <65")]
    [InlineData(65, ">=65")]
    public void A_cut_belongs_to_the_band_above_it(decimal age, string level) =>
        Assert.Equal(
            level,
            Read(TwoArms + "\nrandomisation: { method: blocks, strata: [{ field: age, cuts: [40.0, 65] }] }")
                .Value.Randomisation.Strata[0]
                .LevelOf("main", new Dictionary<string, FieldValue> { ["age"] = FieldValue.Of(age) })
        );

    /// <summary>
    /// Blackwell and Hodges give the guesses: a block of 2m yields m - 1/2 + 2^(2m-1) / C(2m, m) right ones.
    /// </summary>
    [Theory]
    [InlineData(2, 0.75)]
    [InlineData(4, 17.0 / 24)]
    [InlineData(6, 41.0 / 60)]
    public void The_simulation_finds_the_known_predictability_of_blocks(int size, double guessed)
    {
        var study = Study.Of(Read(TwoArms + "\nrandomisation: { method: blocks }").Value);

        var result = DesignSimulation.Run(study, new([size]), 24, default).Value;

        Assert.Equal(guessed, result.GuessedRight, 0.01);
        Assert.Equal(
            (1000, 0.5, 0.0, null),
            (result.Trials, result.GuessedByChance, result.Imbalance.Most, result.WorstLevel)
        );
    }

    [Fact]
    public void The_simulation_shows_that_a_stronger_coin_buys_balance_with_predictability()
    {
        var study = Study.Of(Read(TwoArms + "\nrandomisation: { method: minimisation, strata: [sex] }").Value);
        SimulatedDesign Run(decimal probability) =>
            DesignSimulation.Run(study, new(null, probability), 40, default).Value;

        var (chance, strong) = (Run(0.5m), Run(0.95m));

        // A fair coin leaves 40 people 40 * C(40, 20) / 2^40 apart on average.
        Assert.Equal(5.01, chance.Imbalance.Mean, 0.5);
        Assert.Equal(0.5, chance.GuessedRight, 0.01);
        Assert.True(strong is { WorstLevel.Percentile95: <= 2, GuessedRight: > 0.7 });
    }

    private static Parsed<Protocol> Read(string lines, string anchor = "enrollment") =>
        ProtocolReader.Read(
            $$"""
            id: cases
            title: Cases
            sites: [{ id: main, timeZone: UTC }]
            fields:
              age: { type: number }
              sex: { type: choice, options: [female, male] }
              note: { type: text }
              village: { type: choice, options: [north, south], identifying: true }
            visits: [{ id: day1, anchor: {{anchor}}, day: 1, instruments: [vas] }]
            {{lines}}
            """
        );
}
