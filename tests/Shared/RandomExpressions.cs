using CsCheck;
using QorTrial.Domain.Logic;

namespace QorTrial.Testing;

/// <summary>Valid expressions over <see cref="LogicCases.Values"/>, the same in every run.</summary>
internal static class RandomExpressions
{
    private static readonly Gen<string> Number = Gen.OneOf(
        Gen.Int[0, 12].Select(number => $"{number}"),
        Gen.Select(Gen.Int[0, 300], Gen.Int[0, 999], (whole, fraction) => $"{whole}.{fraction}"),
        Gen.Select(Digits(1, 28), Digits(0, 30), (whole, fraction) => $"{whole}.{fraction}"),
        Gen.OneOf("0.5", "0.000000000000000000000007", "79228162514264337593543950335", "[comma]", "[two]")
    );

    private static readonly Gen<string> Date = Gen.OneOf(
        Gen.Select(
            Gen.Int[1899, 2030],
            Gen.Int[1, 12],
            Gen.Int[1, 31],
            Gen.OneOf("", "", "T00:00", " 23:59", "T12:00:01"),
            (year, month, day, time) => $"'{year}-{month:00}-{day:00}{time}'"
        ),
        Gen.OneOf("[date]", "[month]", "[year]", "[stamp]", "'today'", "'NOW'", "'2000-02-29'", "'09:30'", "'23:00:59'")
    );

    private static readonly Gen<string> Unit = Gen.Char["yMdhms"].Select(unit => $"'{unit}'");

    private static readonly Gen<string> Text = Gen.OneOf(
        Gen.String[Gen.Char["aAe ßµıİſéΣς한\t<"], 0, 5].Select(text => $"'{text}'"),
        Gen.String[Gen.Char["0159.,-+ "], 1, 4].Select(text => $"'{text}'"),
        Gen.OneOf("[blank]", "[zero]", "[code]", "[word]", "[box(-1)]", "true", "'true'", "'e'", "'😀a'")
    );

    /// <summary>Any function and operator on any kind of value.</summary>
    public static Gen<string> Mixed(int depth)
    {
        var leaf = Gen.OneOf(Number, Date, Text);
        if (depth == 0)
        {
            return leaf;
        }

        var inner = Mixed(depth - 1);
        var call = Gen.OneOf(
                LogicFunction.All.Values.OrderBy(function => function.Name, StringComparer.Ordinal).ToArray()
            )
            .SelectMany(function =>
                Gen.Select(inner.Array[function.Fewest, Math.Min(function.Most, 5)], Unit, (arguments, unit) =>
                    $"{function.Name}({string.Join(", ", arguments.Select((text, at) => at == function.UnitAt ? unit : text))})"
                )
            );
        return Gen.OneOf(
            leaf,
            call,
            call,
            Between(inner, "or and = <> < <= > >= + - * / ^"),
            inner.Select(text => $"!{text}")
        );
    }

    /// <summary>Numbers alone, since mixed values mostly end as a blank.</summary>
    public static Gen<string> Numeric(int depth)
    {
        if (depth == 0)
        {
            return Number;
        }

        var inner = Numeric(depth - 1);
        return Gen.OneOf(
            Number,
            Between(inner, "+ - * / / ^"),
            Between(inner, "+ - * /"),
            inner.Select(text => $"-{text}"),
            Gen.Select(Gen.OneOf("sqrt", "log", "exponential"), inner, (name, x) => $"{name}({x})"),
            Gen.Select(Gen.OneOf("mod", "log", "mean", "stdev", "median"), inner, inner, (name, x, y) =>
                $"{name}({x}, {y})"
            ),
            Gen.Select(Gen.OneOf("round", "roundup", "rounddown"), inner, Gen.Int[-3, 22], (name, x, places) =>
                FormattableString.Invariant($"{name}({x}, {places})")
            ),
            // Brings the digits that a result would hide to the front.
            inner.Select(text => $"mod({text} * 100000000000000, 1)")
        );
    }

    public static Gen<string> Dated() =>
        Gen.OneOf(
            Between(Date, "= < <= > >="),
            Gen.Select(Date, Date, Unit, Gen.Bool, (from, to, unit, signed) =>
                $"datediff({from}, {to}, {unit}, {signed})"
            ),
            Gen.Select(Date, Numeric(1), Unit, (date, offset, unit) => $"dateadd({date}, {offset}, {unit})"),
            Gen.Select(Date, Date, Gen.Bool, (born, date, fraction) => $"age_at_date({born}, {date}, {fraction})")
        );

    /// <summary>CsCheck's own sampling seeds only the first case.</summary>
    public static IEnumerable<T> Seeded<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 20240315);
        return [.. Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _))];
    }

    private static Gen<string> Digits(int fewest, int most) => Gen.String[Gen.Char["01234567899950"], fewest, most];

    private static Gen<string> Between(Gen<string> operand, string signs) =>
        Gen.Select(operand, Gen.OneOf(signs.Split(' ')), operand, (left, sign, right) => $"({left} {sign} {right})");
}
