using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

/// <summary>All that can be said of an instrument from one form a person.</summary>
/// <param name="Correlations">Each scale with each one before it.</param>
/// <param name="DimensionAlpha">Cronbach's alpha with the dimensions' scores as items.</param>
/// <param name="AllItems">From the forms on which every item has a value, as is the structure.</param>
/// <param name="Dimensions">Each from the forms on which all its own items have values.</param>
public sealed record VisitAnalysis(
    int Forms,
    IReadOnlyList<ScaleDistribution> Scales,
    IReadOnlyList<ScaleCorrelation> Correlations,
    Figure DimensionAlpha,
    Consistency AllItems,
    IReadOnlyList<DimensionConsistency> Dimensions,
    FactorStructure Structure
)
{
    /// <summary>
    /// Null unless an item runs against the others, which lowers alpha and often means a coding fault.
    /// </summary>
    public string? Warning =>
        AllItems.Items.Where(item => item.ItemRest.Value < 0).Select(item => item.Item).ToList()
            is { Count: > 0 } opposed
            ? "These items correlate negatively with the rest, which lowers the alpha of all items: "
                + $"{string.Join(", ", opposed)}. Check their direction."
            : null;
}

/// <param name="Floor">The share of scores at the scale's least possible value.</param>
/// <param name="Ceiling">The share at its greatest.</param>
public sealed record ScaleDistribution(string Scale, Summary Scores, Figure Floor, Figure Ceiling)
{
    internal static ScaleDistribution Of(ScaleOutline scale, double[] scores)
    {
        Figure At(double end) => Figure.Share(scores.Count(score => Math.Abs(score - end) < 1e-9), scores.Length);
        return new(scale.Id, Summary.Of(scores), At((double)scale.Min), At((double)scale.Max));
    }
}

public sealed record ScaleCorrelation(string Scale, string With, Spearman Spearman);

public sealed record DimensionConsistency(string Scale, Consistency Consistency);
