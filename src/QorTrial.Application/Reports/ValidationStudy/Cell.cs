using System.Globalization;
using QorTrial.Statistics;

namespace QorTrial.Application.Reports.ValidationStudy;

/// <summary>
/// Figures as a manuscript writes them. One that is undefined is a dash, and brings its reason along.
/// </summary>
public sealed record Cell(string Text, int? N = null, string? Reason = null)
{
    public static Cell Blank { get; } = new("");

    /// <summary>With a true minus sign, which zero never has.</summary>
    public static string Number(double value, int decimals) =>
        (Math.Round(value, decimals, MidpointRounding.AwayFromZero) + 0.0)
            .ToString($"F{decimals}", CultureInfo.InvariantCulture)
            .Replace('-', '−');

    public static Cell Of(Figure figure, int decimals = 3) => Of(figure, value => Number(value, decimals));

    public static Cell Of(Figure figure, Func<double, string> write) =>
        figure.Value is { } value ? new(write(value), figure.N) : new("–", figure.N, figure.Reason);

    public static Cell Percent(Figure share) => Of(share, value => $"{Number(100 * value, 1)}%");

    public static Cell P(Figure p) => Of(p, value => value < 0.001 ? "<0.001" : Number(value, 3));

    public static Cell MeanAndSd(Summary summary, int decimals = 1) =>
        Of(summary.Mean, decimals).Then(" ± ", Of(summary.Sd, decimals));

    public static Cell Median(Summary summary, int decimals = 1) =>
        Of(summary.Median, decimals).WithRange(summary.LowerQuartile, summary.UpperQuartile, decimals);

    public static Cell Of(Estimate estimate) => Of(estimate.Value).WithRange(estimate.Lower, estimate.Upper, 3);

    public Cell WithRange(Figure lower, Figure upper, int decimals) =>
        Then(" (", Of(lower, decimals).Then(" to ", Of(upper, decimals)), ")");

    /// <summary>Nothing follows a figure that is undefined.</summary>
    public Cell Then(string between, Cell next, string after = "") =>
        Reason is null ? new(Text + between + next.Text + after, N, next.Reason) : this;
}
