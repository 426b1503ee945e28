namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// The forms of the submissions scenario, stored by the HTTP route and by imports of two sizes, in rounds. Each begins
/// once the projections have caught up, and they run beside it. A rate counts until the last form is acknowledged. The
/// two sizes are compared until they are projected too, since a small file is stored before the projections get in its
/// way.
/// </summary>
internal sealed class ImportScenario : Scenario
{
    private const int Rounds = 3;

    public override string Name => "import";

    public override async Task RunAsync(Bench bench)
    {
        await using var server = await RunningServer.StartAsync(bench);
        using var study = await LoadStudy.CreateAsync(server);
        var (people, warming) = (LoadStudy.Size(bench, 1000), LoadStudy.Size(bench, LoadStudy.WarmUpPeople));
        var forms = people * LoadStudy.Visits;
        await study.GrowToAsync((2 * warming) + (12 * people * Rounds));
        async Task<Times> TimeAsync(Func<Task> store)
        {
            var stored = await Timing.OfAsync(store);
            return new(stored, stored + await Timing.OfAsync(study.SettleAsync));
        }

        await TimeAsync(study.ImportOf(warming * LoadStudy.Visits));
        await TimeAsync(() => study.SubmitAsync(warming * LoadStudy.Visits, TimeSpan.MaxValue));
        List<(Times Route, Times Small, Times Large)> rounds = [];
        for (var round = 1; round <= Rounds; round++)
        {
            rounds.Add(
                (
                    await TimeAsync(() => study.SubmitAsync(forms, TimeSpan.MaxValue)),
                    await TimeAsync(study.ImportOf(forms)),
                    await TimeAsync(study.ImportOf(10 * forms))
                )
            );
            bench.Progress(
                $"round {round}: {rounds[^1].Route} by the route, {rounds[^1].Small} and {rounds[^1].Large} by import"
            );
        }

        var (route, small, large) = (
            Times.Median(rounds.Select(round => round.Route)),
            Times.Median(rounds.Select(round => round.Small)),
            Times.Median(rounds.Select(round => round.Large))
        );
        var (faster, largeFaster, longer) = (
            route.Stored / small.Stored,
            10 * route.Stored / large.Stored,
            large.Projected / small.Projected
        );
        bench.Report(
            $"{forms:N0} forms by the route, {LoadStudy.Clients} clients",
            $"{forms / route.Stored.TotalSeconds:N0} a second; {route}"
        );
        bench.Report($"{forms:N0} forms by import", $"{forms / small.Stored.TotalSeconds:N0} a second; {small}");
        bench.Report(
            $"{10 * forms:N0} forms by import",
            $"{10 * forms / large.Stored.TotalSeconds:N0} a second; {large}"
        );
        bench.Report("Import against the route", $"{faster:F1} times as fast", "at least 5", faster >= 5);
        bench.Report(
            "The large import against the route",
            $"{largeFaster:F1} times as fast",
            "at least 5",
            largeFaster >= 5
        );
        bench.Report(
            "A file ten times as large, until acknowledged",
            $"{large.Stored / small.Stored:F1} times as long"
        );
        bench.Report(
            "A file ten times as large, until projected",
            $"{longer:F1} times as long",
            "at most 12",
            longer <= 12
        );
        bench.Report("Peak memory", $"{server.PeakBytes >> 20} MB");
    }

    private sealed record Times(TimeSpan Stored, TimeSpan Projected)
    {
        public static Times Median(IEnumerable<Times> all) =>
            new(Timing.Median(all.Select(times => times.Stored)), Timing.Median(all.Select(times => times.Projected)));

        public override string ToString() => $"{Timing.Show(Stored)} ({Timing.Show(Projected)} until projected)";
    }
}
