using QorTrial.Domain.Instruments;

namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// Scores a synthetic SF-36 file, against the time that R needs merely to read the file and write it back. Both are
/// whole processes, run in turns.
/// </summary>
internal sealed class ScoreScenario : Scenario
{
    private const string InstallR =
        "On Debian or Ubuntu: sudo apt-get install r-base-core. Elsewhere see https://cran.r-project.org.";
    private const string CopyInR = "f <- commandArgs(TRUE); write.csv(read.csv(f[1]), f[2], row.names = FALSE)";

    public override string Name => "score";

    public override async Task RunAsync(Bench bench)
    {
        var (rows, input, output) = (
            bench.Scaled(100_000),
            Path.Combine(bench.Folder, "answers.csv"),
            Path.Combine(bench.Folder, "out.csv")
        );
        async Task<WholeProcess> ScoreAsync(int expected)
        {
            var run = await WholeProcess.RunAsync(WholeProcess.Product("score", "sf36v1", input), output);
            return File.ReadLines(output).Count() == expected + 1
                ? run
                : throw new BenchException("score did not print every row.");
        }

        WriteAnswers(input, rows);
        List<(WholeProcess Ours, WholeProcess R)> turns = [];
        for (var turn = 0; turn < 6; turn++)
        {
            turns.Add(
                (
                    await ScoreAsync(rows),
                    await WholeProcess.RunAsync(
                        new("Rscript", ["--vanilla", "-e", CopyInR, input, output]),
                        install: InstallR
                    )
                )
            );
        }

        // The first turn warms the file cache.
        turns.RemoveAt(0);
        var (ours, r) = (
            Timing.Median(turns.Select(turn => turn.Ours.Elapsed)),
            Timing.Median(turns.Select(turn => turn.R.Elapsed))
        );
        bench.Report(
            $"Score {rows:N0} SF-36 rows",
            Timing.Show(ours),
            $"under R's read.csv and write.csv: {Timing.Show(r)}",
            ours < r
        );

        WriteAnswers(input, rows * 10);
        var (small, large) = (Timing.Median(turns.Select(turn => turn.Ours.PeakBytes)), await ScoreAsync(rows * 10));
        bench.Report($"Score {rows * 10:N0} rows", Timing.Show(large.Elapsed));
        bench.Report(
            "Peak memory with ten times the rows",
            $"{large.PeakBytes >> 20} MB",
            $"under 1.25 × {small >> 20} MB",
            large.PeakBytes < small * 1.25
        );
    }

    // One answer in fifty is blank.
    private static void WriteAnswers(string path, int rows)
    {
        var (items, random) = (BuiltInInstruments.Find("sf36v1")!.Items, new Random(1));
        File.WriteAllLines(
            path,
            Enumerable
                .Range(1, rows)
                .Select(row =>
                    $"{row},{row % 5 * 6},{string.Join(',', items.Select(item => random.Next(50) == 0 ? "" : $"{item.Codes[random.Next(item.Codes.Count)]}"))}"
                )
                .Prepend($"id,month,{string.Join(',', items.Select(item => item.Id))}")
        );
    }
}
