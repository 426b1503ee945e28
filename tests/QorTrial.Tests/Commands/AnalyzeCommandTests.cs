using System.Text.Json.Nodes;
using QorTrial.Commands;
using QorTrial.Testing;

namespace QorTrial.Tests.Commands;

public sealed class AnalyzeCommandTests : IDisposable
{
    private const string Trio = """
        id: trio
        title: Three items
        items:
          - { id: q1, codes: 1..5 }
          - { id: q2, codes: 1..5 }
          - { id: q3, codes: 1..5 }
        scales:
          - { id: first, better: higher, sum: [q1, q2] }
          - { id: second, better: lower, sum: [q3] }
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("qortrial-analyze-");

    [Fact]
    public async Task The_HELP_trials_forms_give_every_figure_that_R_gives()
    {
        var expected = JsonNode
            .Parse(await File.ReadAllTextAsync(Repository.ReferenceData("help/cesd-statistics.json")))
            .AsObject();

        var (code, output, _) = await RunAsync("cesd", Repository.ReferenceData("help/cesd-baseline.csv"), "--json");

        Assert.Equal(0, code);
        var found = JsonNode.Parse(output);
        Assert.All(expected, key =>
            Assert.Equal(Numbers(key.Value), Numbers(found[key.Key]), (a, b) =>
                Math.Abs(a - b) < (key.Key == "loadings" ? 1e-4 : 1e-6)
            )
        );

        static double[] Numbers(JsonNode node) =>
            node is JsonArray items ? [.. items.SelectMany(Numbers)] : [(double)node];
    }

    [Fact]
    public async Task A_blank_costs_only_the_figures_that_need_it_and_a_null_has_its_reason()
    {
        var (_, output, error) = await AnalyzeAsync("2,2,5\n2,4,4\n5,5,\n3,3,4\n", "--json");

        var found = JsonNode.Parse(output);
        Assert.Equal((4, 3, 4), ((int)found["forms"], (int)found["n"], (int)found["dimensions"][0]["n"]));
        Assert.Equal(2 * (1 - (11.0 / 19)), (double)found["dimensions"][0]["alpha"], 1e-12);
        Assert.Equal(0.25, (double)found["scales"][0]["ceiling"]);
        Assert.Equal(8.0 / 9, (double)found["dimensionAlpha"], 1e-12); // With the second dimension turned.
        Assert.Null(found["kmo"]);
        Assert.Contains("at least 4", (string)found["reasons"]["kmo"], StringComparison.Ordinal);
        Assert.Contains("two items", (string)found["reasons"]["dimensions[1].alpha"], StringComparison.Ordinal);
        Assert.Contains("negatively", error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Without_json_it_prints_tables()
    {
        var (_, output, _) = await AnalyzeAsync("2,2,5\n2,4,4\n5,5,2\n3,3,4\n1,2,2\n", "--components", "3");

        Assert.Matches(@"\nfirst +5 +5\.80 ± 2\.68 ", output);
        Assert.Matches(@"Principal components \(n = 5\)\n-+\nItem +1 +2 +3\n", output);
    }

    [Theory]
    [InlineData("1,2,3\n1,7,3\n", "2", 1, "q2")]
    [InlineData("1,2,3\n", "4", 2, "from 1 to 3")]
    [InlineData("1,2,3\n", "two", 2, "from 1 to 3")]
    public async Task Bad_input_prints_its_cause_and_no_figure(string rows, string components, int exit, string cause)
    {
        var (code, output, error) = await AnalyzeAsync(rows, "--components", components);

        Assert.Equal((exit, ""), (code, output));
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static async Task<(int Code, string Output, string Error)> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        return (
            await CommandLine.RunAsync(["analyze", .. arguments], output, error),
            output.ToString(),
            error.ToString()
        );
    }

    private async Task<(int Code, string Output, string Error)> AnalyzeAsync(string rows, params string[] options)
    {
        var (definition, table) = (
            Path.Combine(folder.FullName, "trio.yaml"),
            Path.Combine(folder.FullName, "forms.csv")
        );
        await File.WriteAllTextAsync(definition, Trio);
        await File.WriteAllTextAsync(table, $"q1,q2,q3\n{rows}");
        return await RunAsync([definition, table, .. options]);
    }
}
