using QorTrial.Application.Reports.ValidationStudy;

namespace QorTrial.Web.Pages.Reports.ValidationStudy;

/// <summary>A linear axis that runs between round numbers, from one coordinate of the drawing to another.</summary>
internal sealed class PlotAxis
{
    private static readonly double[] Steps = [1, 2, 5, 10];

    private readonly double start,
        end,
        step,
        first,
        last;

    public PlotAxis(IReadOnlyCollection<double> values, double start, double end, double leastStep = 0)
    {
        var (low, high) =
            values.Min() < values.Max() ? (values.Min(), values.Max()) : (values.Min() - 1, values.Max() + 1);
        var rough = Math.Max(leastStep, (high - low) / 8);
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        step = power * Steps.First(factor => factor * power >= rough * 0.999);
        (this.start, this.end, first, last) = (start, end, Math.Floor(low / step), Math.Ceiling(high / step));
    }

    public IEnumerable<(double At, string Label)> Ticks =>
        Enumerable
            .Range(0, (int)(last - first) + 1)
            .Select(index => (first + index) * step)
            .Select(value => (At(value), Cell.Number(value, Math.Clamp(-(int)Math.Floor(Math.Log10(step)), 0, 15))));

    public double At(double value) =>
        Math.Round(start + ((end - start) * ((value / step) - first) / (last - first)), 1);
}
