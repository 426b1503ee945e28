using System.Globalization;
using System.Text.Json.Nodes;
using QorTrial.Testing;

namespace QorTrial.Statistics.Tests;

/// <summary>The HELP trial's forms (Samet et al. 2003), against what R 4.2.2 and psych 2.2.9 make of them.</summary>
public sealed class ReferenceTests
{
    [Fact]
    public void Reliability_and_factor_structure_equal_R()
    {
        var r = Expected("cesd-statistics.json");
        var forms = Rows("cesd-baseline.csv").Where(row => row.Values.All(value => value is not null)).ToList();
        var data = Figures.Items([
            .. Enumerable
                .Range(1, 20)
                .Select(q =>
                    forms
                        .Select(form => q is 4 or 8 or 12 or 16 ? 3 - form[$"q{q}"].Value : form[$"q{q}"].Value)
                        .ToArray()
                ),
        ]);

        var (consistency, structure) = (Consistency.Of(data), FactorStructure.Of(data));

        Assert.Equal((int)r["n"], data.N);
        consistency.Alpha.Is((double)r["alpha"]);
        consistency.StandardizedAlpha.Is((double)r["standardizedAlpha"]);
        structure.Kmo.Is((double)r["kmo"]);
        structure.Bartlett.Statistic.Is((double)r["bartlettChiSquare"]);
        Assert.Equal((int)r["bartlettDf"], structure.Bartlett.Df);
        for (var i = 0; i < 20; i++)
        {
            consistency.Items[i].AlphaIfDropped.Is((double)r["alphaIfDropped"][i]);
            consistency.Items[i].ItemRest.Is((double)r["itemRestCorrelations"][i]);
            Assert.Equal((double)r["eigenvalues"][i], structure.Eigenvalues[i], 1e-6);
            Assert.Equal(r["loadings"][i].AsArray().Select(loading => (double)loading), structure.Loadings[i], (a, b) =>
                Math.Abs(a - b) < 1e-4
            );
        }
    }

    [Fact]
    public void Change_and_agreement_equal_R()
    {
        var r = Expected("paired-statistics.json")["cesdMonth0AgainstMonth6"];
        var pairs = Join(Column("cesd.csv", "expected_total", 0), Column("cesd.csv", "expected_total", 6));

        var (change, agreement) = (Responsiveness.Of(pairs), Agreement.Of(pairs));

        Assert.Equal((int)r["n"], change.Srm.N);
        agreement.Spearman.Rho.Is((double)r["spearman"]);
        agreement.Spearman.P.IsRelatively((double)r["spearmanP"]);
        agreement.Icc21.Value.Is((double)r["icc21"]);
        agreement.Icc21.Lower.Is((double)r["icc21Lower"]);
        agreement.Icc21.Upper.Is((double)r["icc21Upper"]);
        agreement.Icc31.Value.Is((double)r["icc31"]);
        change.Change.Mean.Is((double)r["meanChange"]);
        change.Srm.Is((double)r["srm"]);
        change.ChangeOverFollowUpSd.Is((double)r["changeOverFollowUpSd"]);
        change.PairedT.P.IsRelatively((double)r["pairedTP"]);
        change.Wilcoxon.P.IsRelatively((double)r["wilcoxonP"]);
    }

    [Fact]
    public void A_correlation_between_instruments_equals_R()
    {
        var r = Expected("paired-statistics.json")["cesdAgainstMcsMonth0"];

        var spearman = Spearman.Of(
            Join(Column("cesd.csv", "expected_total", 0), Column("sf36v1.csv", "expected_mcs", 0))
        );

        Assert.Equal((int)r["n"], spearman.Rho.N);
        spearman.Rho.Is((double)r["spearman"]);
        spearman.P.IsRelatively((double)r["spearmanP"]);
    }

    [Fact]
    public void Tests_between_groups_equal_R()
    {
        var r = Expected("paired-statistics.json")["mcsByItem1Month0"];
        var groups = Join(Column("sf36v1.csv", "q1", 0), Column("sf36v1.csv", "expected_mcs", 0))
            .ToLookup(pair => pair.First, pair => pair.Second);

        var kruskal = RankTests.KruskalWallis(groups.Select(group => group.ToArray()));

        Assert.Equal((int)r["n"], kruskal.P.N);
        kruskal.Statistic.Is((double)r["kruskalH"]);
        kruskal.P.IsRelatively((double)r["kruskalP"]);
        RankTests
            .MannWhitney([.. groups[1], .. groups[2]], [.. groups[3]])
            .P.IsRelatively((double)r["mannWhitneyCodes1And2Against3P"]);
    }

    private static JsonNode Expected(string file) =>
        JsonNode.Parse(File.ReadAllText(Repository.ReferenceData($"help/{file}")));

    private static IEnumerable<Dictionary<string, double?>> Rows(string file)
    {
        var lines = File.ReadAllLines(Repository.ReferenceData($"help/{file}"))
            .Select(line => line.Split(','))
            .ToList();
        return lines
            .Skip(1)
            .Select(cells =>
                lines[0]
                    .Zip(cells)
                    .ToDictionary(
                        cell => cell.First,
                        cell =>
                            cell.Second.Length == 0
                                ? (double?)null
                                : double.Parse(cell.Second, CultureInfo.InvariantCulture)
                    )
            );
    }

    private static Dictionary<double, double> Column(string file, string name, int month) =>
        Rows(file)
            .Where(row => row["month"] == month && row[name] is not null)
            .ToDictionary(row => row["id"].Value, row => row[name].Value);

    private static Pair[] Join(Dictionary<double, double> first, Dictionary<double, double> second) =>
        [.. first.Join(second, a => a.Key, b => b.Key, (a, b) => new Pair(a.Value, b.Value))];
}
