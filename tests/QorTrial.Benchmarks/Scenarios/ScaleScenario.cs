using Npgsql;
using static QorTrial.Benchmarks.RunningServer;

namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// A study of 100,000 participants under five minutes of submissions: the projection's lag, and the server's memory.
/// </summary>
internal sealed class ScaleScenario : Scenario
{
    private const string Lag = """
        select coalesce((select extract(epoch from clock_timestamp() - timestamp)::float8 from mt_events
          where seq_id > (select max(last_seq_id) from mt_event_progression where name like 'views:%') order by seq_id limit 1), 0)
        """;

    public override string Name => "scale";

    public override async Task RunAsync(Bench bench)
    {
        await using var server = await StartAsync(bench);
        using var study = await LoadStudy.CreateAsync(server);
        var many = LoadStudy.Size(bench, 100_000);
        bench.Progress($"growing to {many:N0} participants");
        await study.GrowToAsync(many);
        bench.Progress("submitting");
        await MeasureLagAsync(bench, server, study, many * LoadStudy.Visits);
        await study.SettleAsync();
        bench.Report(
            "Peak memory of the server",
            $"{server.PeakBytes >> 20} MB",
            "under 500 MB",
            server.PeakBytes < 500L << 20
        );
    }

    /// <summary>
    /// The lag is the age of the oldest event that the views do not yet reflect, sampled each second.
    /// </summary>
    private static async Task MeasureLagAsync(Bench bench, RunningServer server, LoadStudy study, int most)
    {
        await using var database = NpgsqlDataSource.Create(server.ConnectionString);
        var load = study.SubmitAsync(most, TimeSpan.FromSeconds(Math.Max(5, bench.Scaled(300))));
        List<double> lags = [];
        var time = await Timing.OfAsync(async () =>
        {
            while (await Task.WhenAny(load, Task.Delay(1000)) != load)
            {
                await using var query = database.CreateCommand(Lag);
                lags.Add((double)(await query.ExecuteScalarAsync())!);
            }
        });

        var fifth = Math.Max(1, lags.Count / 5);
        var (early, late) = (
            Timing.Median(lags.Take(fifth).DefaultIfEmpty()),
            Timing.Median(lags.TakeLast(fifth).DefaultIfEmpty())
        );
        bench.Report($"Submissions over {Timing.Show(time)}", $"{await load / time.TotalSeconds:N0} a second");
        bench.Report(
            "Projection lag in the first and last fifth",
            $"{early:F2} s, {late:F2} s",
            "no more than 1 s of growth",
            late <= early + 1
        );
        bench.Report("Greatest projection lag", $"{lags.DefaultIfEmpty().Max():F2} s");
    }
}
