namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// QoR-40 submissions over HTTP, in rounds that alternate with pgbench. A round ends when the projections have caught
/// up.
/// </summary>
internal sealed class SubmissionScenario : Scenario
{
    private const int Rounds = 5;

    public override string Name => "submissions";

    public override async Task RunAsync(Bench bench)
    {
        await using var server = await RunningServer.StartAsync(bench);
        using var study = await LoadStudy.CreateAsync(server);
        var (people, warming) = (LoadStudy.Size(bench, 2000), LoadStudy.Size(bench, LoadStudy.WarmUpPeople));
        await study.GrowToAsync(warming + (people * Rounds));
        await study.SubmitAsync(warming * LoadStudy.Visits, TimeSpan.MaxValue);
        await study.SettleAsync();

        List<(double Ours, double Floor)> rounds = [];
        for (var round = 1; round <= Rounds; round++)
        {
            var (floor, forms) = (await Pgbench.InsertsASecondAsync(bench, server, bench.Scaled(5)), 0);
            var time = await Timing.OfAsync(async () =>
            {
                forms = await study.SubmitAsync(people * LoadStudy.Visits, TimeSpan.MaxValue);
                await study.SettleAsync();
            });
            rounds.Add((forms / time.TotalSeconds, floor));
            bench.Progress($"round {round}: {rounds[^1].Ours:N0} submissions and {floor:N0} inserts a second");
        }

        var ratio = Timing.Median(rounds.Select(round => round.Ours / round.Floor));
        bench.Report(
            $"Submissions, {LoadStudy.Clients} clients",
            $"{Timing.Median(rounds.Select(round => round.Ours)):N0} a second"
        );
        bench.Report("pgbench's inserts", $"{Timing.Median(rounds.Select(round => round.Floor)):N0} a second");
        bench.Report("Submissions against pgbench", $"{ratio:F3}", "at least 0.15", ratio >= 0.15);
    }
}
