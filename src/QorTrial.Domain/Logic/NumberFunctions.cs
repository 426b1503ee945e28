namespace QorTrial.Domain.Logic;

/// <summary>The functions of numbers. To them, a text that is no number is a blank.</summary>
internal static class NumberFunctions
{
    public static LogicFunction[] All() =>
        [
            OfMany("sum", numbers => numbers.Sum()),
            OfMany("mean", Mean),
            OfMany("min", numbers => numbers.Min()),
            OfMany("max", numbers => numbers.Max()),
            OfMany("median", Median),
            OfMany("stdev", StandardDeviation),
            Rounding("round", MidpointRounding.AwayFromZero),
            Rounding("rounddown", MidpointRounding.ToNegativeInfinity),
            Rounding("roundup", MidpointRounding.ToPositiveInfinity),
            OfOne("abs", number => Math.Abs(number)),
            OfOne("sqrt", SquareRoot),
            OfOne("exponential", number => Arithmetic.Exponential(number)),
            new("log", 1, 2, (values, _) => LogicValue.OrBlank(Log(values))),
            new("mod", 2, 2, (values, _) => LogicValue.OrBlank(Remainder(Settled(values[0]), Settled(values[1])))),
            new("isnumber", 1, 1, (values, _) => LogicValue.Of(values[0].Number is not null)),
            new("isinteger", 1, 1, (values, _) => LogicValue.Of(Settled(values[0]) % 1 == 0)),
        ];

    /// <summary>A count of places or characters: without its fraction, and no larger than any use for it.</summary>
    public static int? Count(LogicValue value) =>
        Settled(value) is { } number ? (int)Math.Clamp(number, -1_000_000, 1_000_000) : null;

    private static decimal? Settled(LogicValue value) => value.Number is { } number ? Arithmetic.Settle(number) : null;

    private static LogicFunction OfOne(string name, Func<decimal, decimal?> calculate) =>
        new(name, 1, 1, (values, _) => LogicValue.OrBlank(values[0].Number is { } number ? calculate(number) : null));

    private static LogicFunction OfMany(string name, Func<decimal[], decimal?> calculate) =>
        new(name, 1, LogicFunction.Any, (values, _) =>
        {
            decimal[] numbers =
            [
                .. values.Where(value => value.Number is not null).Select(value => value.Number!.Value),
            ];
            return LogicValue.OrBlank(numbers.Length > 0 ? calculate(numbers) : null);
        });

    private static LogicFunction Rounding(string name, MidpointRounding direction) =>
        new(name, 1, 2, (values, _) =>
            Settled(values[0]) is { } number && (values.Length > 1 ? Count(values[1]) : 0) is { } places
                ? LogicValue.Of(Arithmetic.Round(number, places, direction))
                : LogicValue.Blank
        );

    private static decimal? Mean(decimal[] numbers) => numbers.Sum() / numbers.Length;

    private static decimal? Median(decimal[] numbers)
    {
        Array.Sort(numbers);
        return Mean(numbers[((numbers.Length - 1) / 2)..((numbers.Length / 2) + 1)]);
    }

    // Of a sample, so it needs two numbers.
    private static decimal? StandardDeviation(decimal[] numbers)
    {
        var mean = numbers.Sum() / numbers.Length;
        var squares = numbers.Sum(number => (number - mean) * (number - mean));
        return numbers.Length > 1 ? SquareRoot(squares / (numbers.Length - 1)) : null;
    }

    private static decimal? SquareRoot(decimal number) => Arithmetic.Power(number, 0.5m);

    private static decimal? Remainder(decimal? dividend, decimal? divisor) => divisor == 0 ? null : dividend % divisor;

    private static decimal? Log(LogicValue[] values) =>
        values switch
        {
            [{ Number: { } number }, { Number: { } toBase }] => Arithmetic.Log(number, toBase),
            [{ Number: { } number }, ..] when values is [_] or [_, { Text: "e" }] => Arithmetic.Log(number, null),
            _ => null,
        };
}
