using System.Diagnostics;
using System.Net.Http.Json;

namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// From the start of the process to the first acknowledged write: run-time generation compiles a handler when it is
/// first used.
/// </summary>
internal sealed class StartScenario : Scenario
{
    public override string Name => "start";

    public override async Task RunAsync(Bench bench)
    {
        var clock = Stopwatch.StartNew();
        string folder,
            token;
        await using (var first = await RunningServer.StartAsync(bench))
        {
            using var study = await LoadStudy.CreateAsync(first);
            bench.Report("First start on a new folder, up to a created study", Timing.Show(clock.Elapsed));
            (folder, token) = (first.DataFolder, study.Manager.DefaultRequestHeaders.Authorization!.Parameter!);
        }

        async Task<TimeSpan> RestartAsync(bool compiling)
        {
            clock.Restart();
            await using var server = await RunningServer.RestartAsync(folder, compiling);
            using var manager = server.Client(token);
            await RunningServer.AnswerAsync(
                manager.PostAsJsonAsync(
                    $"{LoadStudy.Root}/participants",
                    new
                    {
                        id = $"{Guid.NewGuid():N}",
                        site = "site0",
                        screenedOn = "2025-02-01",
                        fields = new { age = 40 },
                    }
                )
            );
            return clock.Elapsed;
        }

        List<(TimeSpan Ahead, TimeSpan Compiling)> runs = [];
        for (var run = 0; run <= bench.Scaled(5); run++)
        {
            runs.Add((await RestartAsync(compiling: false), await RestartAsync(compiling: true)));
        }

        // The first of each leaves the profile that later starts use.
        runs.RemoveAt(0);
        var (ahead, compiled) = (
            Timing.Median(runs.Select(run => run.Ahead)),
            Timing.Median(runs.Select(run => run.Compiling))
        );
        bench.Report("Start on an existing folder", Timing.Show(ahead));
        bench.Report("The same with run-time code generation", Timing.Show(compiled));
        bench.Report("Their ratio", $"{ahead / compiled:F2}", "at most 0.5", ahead / compiled <= 0.5);
    }
}
