using static QorTrial.Statistics.Tests.Figures;

namespace QorTrial.Statistics.Tests;

/// <summary>Model-made answers of eight people. The expected values are from R 4.2.2 and psych 2.2.9.</summary>
public sealed class ItemTests
{
    private static readonly double[][] Answers =
    [
        [1, 2, 3, 4, 5, 3, 2, 4],
        [2, 2, 3, 5, 4, 3, 1, 5],
        [1, 3, 3, 4, 5, 2, 2, 3],
        [5, 1, 4, 2, 3, 1, 3, 5],
        [4, 2, 5, 1, 3, 2, 2, 5],
    ];

    [Theory]
    [InlineData(0)]
    [InlineData(1e9)]
    public void Alpha_and_item_correlations_equal_R_at_any_offset(double offset)
    {
        var consistency = Consistency.Of(
            Items([.. Answers.Select(item => Array.ConvertAll(item, answer => answer + offset))])
        );
        consistency.Alpha.Is(0.66761363636);
        consistency.StandardizedAlpha.Is(0.6797725914);
        var first = consistency.Items[0];
        first.Mean.Is(3 + offset);
        first.Sd.Is(Math.Sqrt(12.0 / 7));
        first.AlphaIfDropped.Is(0.55228758170);
        first.ItemTotal.Is(0.74438736832);
        first.ItemRest.Is(0.57166195048);
    }

    [Fact]
    public void Two_components_have_an_eigenvalue_over_1()
    {
        var structure = FactorStructure.Of(Items(Answers));
        structure.Kmo.Is(0.58382454146);
        structure.Bartlett.Statistic.Is(18.088798802047);
        structure.Bartlett.P.IsRelatively(0.053484078816);
        Assert.Equal([2.5725206, 1.8787444, 0.3082729, 0.1692478, 0.0712143], structure.Eigenvalues, Near);
        Assert.Equal(
            [
                0.9756024,
                -0.0243240,
                0.8901542,
                0.1783802,
                0.9039789,
                -0.2071031,
                -0.0414810,
                0.9546612,
                0.0126745,
                0.9493947,
            ],
            structure.Loadings.SelectMany(row => row),
            Near
        );
        Assert.Equal(
            [1.0, 1, 1, 1, 1],
            FactorStructure
                .Of(Items(Answers), components: 5)
                .Loadings.Select(row => row.Sum(loading => loading * loading)),
            Near
        );
    }

    [Fact]
    public void The_rotation_leaves_a_start_that_is_exactly_the_worst()
    {
        var loadings = FactorStructure.Of(Items(Answers[0], Answers[1]), components: 2).Loadings;
        Assert.Equal(loadings[0], loadings[1].Reverse(), Near);
        Assert.All(loadings.SelectMany(row => row), loading => Assert.True(loading > 0));
    }

    [Fact]
    public void An_item_with_no_variance_is_named()
    {
        var data = Items(Answers[0], Answers[1], [.. Enumerable.Repeat(0.1, 8)]);
        var consistency = Consistency.Of(data);
        consistency.Alpha.Is(Consistency.Of(Items(Answers[0], Answers[1])).Alpha.Value.Value * 0.75);
        consistency.StandardizedAlpha.IsUndefined("no variance in q3");
        consistency.Items[2].ItemRest.IsUndefined("no variance in q3");
        FactorStructure.Of(data).Kmo.IsUndefined("no variance in q3");
        Assert.Null(FactorStructure.Of(data).Loadings);
    }

    [Fact]
    public void A_singular_matrix_has_components_but_no_KMO()
    {
        var data = Items(Answers[0], Answers[3], [.. Answers[0].Zip(Answers[3], (a, b) => a + b)]);
        var structure = FactorStructure.Of(data);
        structure.Kmo.IsUndefined("singular");
        structure.Bartlett.P.IsUndefined("singular");
        Assert.Equal(0, structure.Eigenvalues[2]);
        Assert.Contains("only 2", FactorStructure.Of(data, components: 3).Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void What_cannot_be_computed_says_why()
    {
        Consistency.Of(Items([], [])).Items[0].Mean.IsUndefined("no observations");
        Consistency.Of(Items([1, 2], [2, 4])).Alpha.IsUndefined("at least 3");
        Consistency.Of(Items(Answers[0])).Alpha.IsUndefined("two items");
        Consistency.Of(Items(Answers[0], Answers[1])).Items[0].AlphaIfDropped.IsUndefined("one item");
        Consistency.Of(Items([0.1, 0.2, 0.7], [0.9, 0.8, 0.3])).Alpha.IsUndefined("sum of the items");
        FactorStructure.Of(Items([.. Answers.Select(item => item[..5])])).Kmo.IsUndefined("at least 6");
        Assert.Equal("No eigenvalue is over 1.", FactorStructure.Of(Items([1, 1, 2, 2], [1, 2, 1, 2])).Reason);
    }

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 1e-6;
}
