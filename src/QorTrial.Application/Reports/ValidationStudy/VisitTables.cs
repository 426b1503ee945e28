using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

/// <summary>The tables of a <see cref="VisitAnalysis"/>.</summary>
/// <param name="at">Ends each title, as in " at day3-am".</param>
public sealed class VisitTables(InstrumentOutline instrument, VisitAnalysis analysis, string at = "")
{
    private FactorStructure Structure => analysis.Structure;

    public static ManuscriptTable Scores(
        string title,
        InstrumentOutline instrument,
        IEnumerable<(string? Heading, IReadOnlyList<ScaleDistribution> Scales)> groups
    )
    {
        var table = new ManuscriptTable(
            title,
            "Scale",
            "n",
            "Mean ± SD",
            "Median (quartiles)",
            "Range",
            "At floor",
            "At ceiling"
        );
        foreach (var (heading, scales) in groups)
        {
            if (heading is not null)
            {
                table.Heading(heading);
            }

            foreach (var (scale, (_, scores, floor, ceiling)) in instrument.Scales.Zip(scales))
            {
                var decimals = scale.Decimals();
                table.Row(
                    scale.Label,
                    Cell.MeanAndSd(scores, decimals),
                    Cell.Median(scores, decimals),
                    Cell.Of(scores.Min, decimals).Then(" to ", Cell.Of(scores.Max, decimals)),
                    Cell.Percent(floor),
                    Cell.Percent(ceiling)
                );
            }
        }

        return table.Note("Floor and ceiling are the least and the greatest possible score.");
    }

    public ManuscriptTable Correlations()
    {
        var table = new ManuscriptTable(
            $"Correlations between scales{at}",
            ["Scale", "n", .. instrument.Scales.SkipLast(1).Select(scale => scale.Label)]
        );
        foreach (var row in analysis.Correlations.GroupBy(correlation => correlation.Scale))
        {
            table.Row(
                instrument.LabelOf(row.Key),
                [
                    .. row.Select(one => Cell.Of(one.Spearman.Rho)),
                    .. Enumerable.Repeat(Cell.Blank, instrument.Scales.Count - 1 - row.Count()),
                ]
            );
        }

        return table.Note(
            table.Rows.Count == 0
                ? "The instrument has only one scale."
                : $"Spearman's ρ. Cronbach's α between dimensions: {Sentence(analysis.DimensionAlpha)}"
        );
    }

    public ManuscriptTable Reliability()
    {
        var table = new ManuscriptTable(
            $"Internal consistency{at}",
            "Scale",
            "n",
            "Items",
            "Cronbach's α",
            "Standardized α"
        );
        foreach (
            var (label, set) in analysis
                .Dimensions.Select(one => (instrument.LabelOf(one.Scale), one.Consistency))
                .Prepend(("All items", analysis.AllItems))
        )
        {
            table.Row(label, new($"{set.Items.Count}"), Cell.Of(set.Alpha), Cell.Of(set.StandardizedAlpha));
        }

        return table.Note(analysis.Warning);
    }

    public ManuscriptTable Items()
    {
        var table = new ManuscriptTable(
            $"Items{at}",
            "Item",
            "n",
            "Mean",
            "SD",
            "α if dropped",
            "Correlation with scale",
            "Corrected",
            "Highest loading (component)"
        );
        void Add(string heading, Consistency set, IEnumerable<ItemConsistency> items)
        {
            table.Heading(set.Alpha.Value is { } alpha ? $"{heading} (α = {Cell.Number(alpha, 3)})" : heading);
            foreach (var item in items)
            {
                table.Row(
                    LabelOf(item.Item),
                    Cell.Of(item.Mean, 2),
                    Cell.Of(item.Sd, 2),
                    Cell.Of(item.AlphaIfDropped),
                    Cell.Of(item.ItemTotal),
                    Cell.Of(item.ItemRest),
                    HighestLoading(item.Item)
                );
            }
        }

        var dimensions = analysis
            .Dimensions.Where(one =>
                instrument.Scales.Any(scale => scale.Id == one.Scale && scale.Role == ScaleRole.Dimension)
            )
            .ToList();
        dimensions.ForEach(dimension =>
            Add(instrument.LabelOf(dimension.Scale), dimension.Consistency, dimension.Consistency.Items)
        );
        if (
            analysis
                .AllItems.Items.ExceptBy(
                    dimensions.SelectMany(one => one.Consistency.Items).Select(item => item.Item),
                    item => item.Item
                )
                .ToList() is
            { Count: > 0 } rest
        )
        {
            Add(dimensions.Count == 0 ? "All items" : "In no dimension, against all items", analysis.AllItems, rest);
        }

        return table.Note(
            "Scored values, with reversed items turned. Correlations are Pearson's; "
                + "the corrected one leaves the item out of the sum."
        );
    }

    public ManuscriptTable Loadings()
    {
        var variances = Structure.Variances ?? [];
        var table = new ManuscriptTable(
            $"Principal components{at} (n = {Structure.N})",
            ["Item", .. variances.Select((_, index) => $"{index + 1}")]
        );
        foreach (var (item, loadings) in Structure.Items.Zip(Structure.Loadings ?? []))
        {
            Add(LabelOf(item), loadings.Select(loading => Cell.Number(loading, 3)));
        }

        if (variances.Count > 0)
        {
            Add("Variance explained", variances.Select(ShareOfVariance));
        }

        var (statistic, df, p) = Structure.Bartlett;
        var bartlett = statistic.Value is { } chiSquare
            ? $"χ² = {Cell.Number(chiSquare, 1)}, df = {df}, p {(p.Value < 0.001 ? "< 0.001" : $"= {Cell.P(p).Text}")}."
            : Sentence(statistic);
        return table
            .Note(Structure.Reason ?? "Loadings after varimax rotation with Kaiser normalisation.")
            .Note(
                Structure.Eigenvalues is null
                    ? null
                    : $"Kaiser–Meyer–Olkin measure: {Sentence(Structure.Kmo)} Bartlett's test of sphericity: {bartlett}"
            );

        void Add(string label, IEnumerable<string> cells) =>
            table.RowUnder(label, cells.Select(text => (new Cell(text), Structure.N)));
    }

    public ManuscriptTable Eigenvalues()
    {
        var table = new ManuscriptTable($"Eigenvalues{at}", "Component", "n", "Eigenvalue", "Variance", "Cumulative");
        var sum = 0.0;
        foreach (var (index, value) in (Structure.Eigenvalues ?? []).Index())
        {
            table.Row(
                $"{index + 1}",
                new(Cell.Number(value, 3), Structure.N),
                new(ShareOfVariance(value)),
                new(ShareOfVariance(sum += value))
            );
        }

        return table.Note(
            Structure.Eigenvalues is null ? Structure.Reason : "Of the correlation matrix, before rotation."
        );
    }

    private static string Sentence(Figure figure) =>
        figure.Value is { } value ? $"{Cell.Number(value, 3)} (n = {figure.N})." : $"none. {figure.Reason}";

    private string ShareOfVariance(double variance) => $"{Cell.Number(100 * variance / Structure.Items.Count, 1)}%";

    private string LabelOf(string item) =>
        instrument.Items.First(known => known.Id == item).Label is var label && label == item
            ? item
            : $"{item} {label}";

    private Cell HighestLoading(string item) =>
        Structure
            .Loadings?[Structure.Items.Index().First(known => known.Item == item).Index].Index()
            .MaxBy(loading => Math.Abs(loading.Item))
            is var (component, value)
            ? new($"{Cell.Number(value, 3)} ({component + 1})", Structure.N)
            : new("–", Structure.N, Structure.Reason);
}
