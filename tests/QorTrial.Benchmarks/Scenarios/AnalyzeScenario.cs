using System.Globalization;
using System.Text.Json.Nodes;

namespace QorTrial.Benchmarks.Scenarios;

/// <summary>
/// <c>analyze</c> against R's psych on the same synthetic QoR-40 forms, whole process against whole process. Their
/// results must agree.
/// </summary>
internal sealed class AnalyzeScenario : Scenario
{
    private const string Install = "Install it with: apt-get install r-cran-psych";

    // R is spared the dimensions and scores that analyze also gives, and is told the columns' type.
    private const string Script = """
        suppressMessages(library(psych))
        x <- na.omit(read.csv(commandArgs(TRUE)[1], colClasses = "integer")[-1])
        a <- alpha(x)
        r <- cor(x)
        e <- eigen(r, only.values = TRUE)$values
        p <- principal(r, nfactors = sum(e > 1), rotate = "varimax")
        cat(format(c(nrow(x), a$total$raw_alpha, a$item.stats$r.drop[1], KMO(r)$MSA, cortest.bartlett(r, nrow(x))$chisq, e[1], ncol(p$loadings)), digits = 15), sep = "\n")
        """;

    public override string Name => "analyze";

    public override async Task RunAsync(Bench bench)
    {
        string In(string name) => Path.Combine(bench.Folder, name);
        var rows = Math.Max(200, bench.Scaled(100_000));
        await File.WriteAllLinesAsync(In("forms.csv"), Forms(rows));
        await File.WriteAllTextAsync(In("analyze.R"), Script);

        var ours = await Timing.MedianAsync(() =>
            WholeProcess.RunAsync(WholeProcess.Product("analyze", "qor40", In("forms.csv"), "--json"), In("ours.json"))
        );
        bench.Progress("running R");
        var theirs = await Timing.MedianAsync(
            () => WholeProcess.RunAsync(new("Rscript", [In("analyze.R"), In("forms.csv")]), In("theirs.txt"), Install),
            runs: 3
        );

        var json = JsonNode.Parse(await File.ReadAllTextAsync(In("ours.json")))!;
        JsonNode?[] figures =
        [
            json["n"],
            json["alpha"],
            json["itemRestCorrelations"]![0],
            json["kmo"],
            json["bartlettChiSquare"],
            json["eigenvalues"]![0],
        ];
        double[] found = [.. figures.Select(figure => (double)figure!), json["componentVariances"]!.AsArray().Count];
        var expected = Array.ConvertAll(await File.ReadAllLinesAsync(In("theirs.txt")), line =>
            double.Parse(line, CultureInfo.InvariantCulture)
        );
        if (
            found.Length != expected.Length
            || found.Zip(expected).Any(pair => Math.Abs((pair.First / pair.Second) - 1) > 1e-6)
        )
        {
            throw new BenchException(
                $"The results differ: {string.Join(", ", found)} against R's {string.Join(", ", expected)}."
            );
        }

        bench.Report($"{rows:N0} QoR-40 forms", Timing.Show(ours));
        bench.Report("The same in R's psych", Timing.Show(theirs));
        bench.Report("Times as fast as R", $"{theirs / ours:F1}", "3 or more", theirs / ours >= 3);
    }

    /// <summary>A general factor and five more, each over eight items; one answer in a thousand is blank.</summary>
    private static IEnumerable<string> Forms(int rows)
    {
        var random = new Random(40);
        yield return $"id,{string.Join(',', Enumerable.Range(1, 40).Select(item => $"q{item}"))}";
        for (var row = 1; row <= rows; row++)
        {
            var general = random.NextDouble();
            double[] levels = [.. Enumerable.Range(0, 5).Select(_ => general + random.NextDouble())];
            var answers = Enumerable
                .Range(0, 40)
                .Select(item =>
                    random.Next(1000) == 0 ? "" : $"{1 + (int)(5 * (levels[item / 8] + random.NextDouble()) / 3)}"
                );
            yield return $"{row},{string.Join(',', answers)}";
        }
    }
}
