using System.Globalization;

namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// <c>projections rebuild</c> as a whole process, on two studies of which one is four times the other.
/// </summary>
internal sealed class RebuildScenario : Scenario
{
    public override string Name => "rebuild";

    public override async Task RunAsync(Bench bench)
    {
        var (small, large) = (
            await EventsASecondAsync(bench, LoadStudy.Size(bench, 2500)),
            await EventsASecondAsync(bench, LoadStudy.Size(bench, 10_000))
        );
        bench.Report("Time an event, large against small", $"{small / large:F2}", "at most 1.5", small / large <= 1.5);
    }

    private static async Task<double> EventsASecondAsync(Bench bench, int people)
    {
        string folder;
        await using (var server = await RunningServer.StartAsync(bench))
        {
            using var study = await LoadStudy.CreateAsync(server);
            await study.GrowToAsync(people);
            await study.SubmitAsync(people * LoadStudy.Visits / 2, TimeSpan.MaxValue);
            folder = server.DataFolder;
        }

        var output = Path.Combine(bench.Folder, "rebuild.txt");
        var run = await WholeProcess.RunAsync(WholeProcess.Product("projections", "rebuild", "--data", folder), output);
        var events = long.Parse(
            string.Concat((await File.ReadAllTextAsync(output)).Where(char.IsAsciiDigit)),
            CultureInfo.InvariantCulture
        );
        bench.Report(
            $"{events:N0} events",
            $"{Timing.Show(run.Elapsed)}, {events / run.Elapsed.TotalSeconds:N0} a second"
        );
        return events / run.Elapsed.TotalSeconds;
    }
}
