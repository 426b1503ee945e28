using static QorTrial.Benchmarks.RunningServer;

namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// The same reads on two servers, with 1,000 and 100,000 participants at 100 sites. On each, 2,000 forms have come.
/// </summary>
internal sealed class ReadScenario : Scenario
{
    private const int WarmUps = 600;
    private const int Runs = 201;

    private static readonly string[] Reads = ["completion", "flow", "worklist", "participants/P7"];

    public override string Name => "reads";

    public override async Task RunAsync(Bench bench)
    {
        var (few, many) = (LoadStudy.Size(bench, 1000), LoadStudy.Size(bench, 100_000));
        await using RunningServer one = await StartAsync(bench),
            other = await StartAsync(bench);
        using LoadStudy small = await LoadStudy.CreateAsync(one),
            large = await LoadStudy.CreateAsync(other);
        foreach (var (study, size) in new[] { (large, many), (small, few) })
        {
            bench.Progress($"growing to {size:N0} participants");
            await study.GrowToAsync(size);
            await study.ImportOf(few * LoadStudy.Visits / 2)();
            await study.SettleAsync();
        }

        bench.Progress("reading");
        foreach (var read in Reads)
        {
            var (atFew, atMany) = await TimeInTurnAsync(read, small, large);
            bench.Report(
                $"{read} at {few:N0} and {many:N0} participants",
                $"{Timing.Show(atFew)}, {Timing.Show(atMany)}",
                "at most twice",
                atMany <= 2 * atFew
            );
        }
    }

    /// <summary>The two are asked in turn, so that whatever else slows the machine slows both.</summary>
    private static async Task<(TimeSpan Small, TimeSpan Large)> TimeInTurnAsync(
        string read,
        LoadStudy small,
        LoadStudy large
    )
    {
        Task<TimeSpan> TimeAsync(LoadStudy study) =>
            Timing.OfAsync(() => AnswerAsync(study.Manager.GetAsync($"{LoadStudy.Root}/{read}")));

        List<(TimeSpan Small, TimeSpan Large)> pairs = [];
        while (pairs.Count < WarmUps + Runs)
        {
            pairs.Add((await TimeAsync(small), await TimeAsync(large)));
        }

        return (
            Timing.Median(pairs.Skip(WarmUps).Select(pair => pair.Small)),
            Timing.Median(pairs.Skip(WarmUps).Select(pair => pair.Large))
        );
    }
}
