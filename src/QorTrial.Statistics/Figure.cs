namespace QorTrial.Statistics;

/// <summary>A statistic of <see cref="N"/> observations: a finite number, or null with the reason.</summary>
public sealed record Figure
{
    private Figure(double? value, int n, string? reason) => (Value, N, Reason) = (value, n, reason);

    public double? Value { get; }

    public int N { get; }

    public string? Reason { get; }

    public static Figure Of(double value, int n) =>
        double.IsFinite(value) ? new(value, n, null) : Undefined("The formula has no finite value for these data.", n);

    public static Figure Undefined(string reason, int n) => new(null, n, reason);

    /// <summary>A fraction from 0 to 1.</summary>
    public static Figure Share(int part, int whole) => whole == 0 ? TooFew(0, 1) : Of((double)part / whole, whole);

    /// <summary>A figure that follows from this one, and is undefined for the same reason.</summary>
    public Figure Map(Func<double, double> map) => Value is { } value ? Of(map(value), N) : this;

    internal static Figure TooFew(int n, int needed) =>
        Undefined(n == 0 ? "There are no observations." : $"Too few observations: this needs at least {needed}.", n);

    internal Figure Over(Figure divisor, string whenZero) =>
        (Value, divisor.Value) switch
        {
            (_, null) => divisor,
            (null, _) => this,
            (_, 0) => Undefined(whenZero, N),
            ({ } above, { } below) => Of(above / below, N),
        };
}
