namespace QorTrial.Domain.Logic;

/// <summary>What the signs between and before values do.</summary>
internal static class Operators
{
    /// <summary>
    /// The operators between two values, from those that bind loosest. <c>^</c> binds tighter than all.
    /// </summary>
    public static readonly string[][] Levels =
    [
        ["or"],
        ["and"],
        ["=", "<>", "<", "<=", ">", ">="],
        ["+", "-"],
        ["*", "/"],
    ];

    public static LogicValue Apply(string sign, LogicValue left, LogicValue right, ILogicScope scope) =>
        sign switch
        {
            "or" => LogicValue.Of(left.IsTrue || right.IsTrue),
            "and" => LogicValue.Of(left.IsTrue && right.IsTrue),
            "=" => LogicValue.Of(Equal(left, right, scope)),
            "<>" => LogicValue.Of(!Equal(left, right, scope)),
            "<" => LogicValue.Of(Order(left, right, scope) < 0),
            "<=" => LogicValue.Of(Order(left, right, scope) <= 0),
            ">" => LogicValue.Of(Order(left, right, scope) > 0),
            ">=" => LogicValue.Of(Order(left, right, scope) >= 0),
            _ => left.Number is { } a && right.Number is { } b ? Calculate(sign, a, b) : LogicValue.Blank,
        };

    /// <summary>Applies a run of <c>-</c>, <c>+</c> and <c>!</c>, starting with the one next to the value.</summary>
    public static LogicValue ApplyPrefixes(string prefixes, LogicValue value)
    {
        for (var i = prefixes.Length - 1; i >= 0; i--)
        {
            value =
                prefixes[i] == '!'
                    ? LogicValue.Of(!value.IsTrue)
                    : LogicValue.OrBlank(prefixes[i] == '-' ? -value.Number : value.Number);
        }

        return value;
    }

    private static LogicValue Calculate(string sign, decimal left, decimal right)
    {
        try
        {
            return LogicValue.OrBlank(
                sign switch
                {
                    "+" => left + right,
                    "-" => left - right,
                    "*" => left * right,
                    "/" => Arithmetic.Divide(left, right),
                    _ => Arithmetic.Power(left, right),
                }
            );
        }
        catch (OverflowException)
        {
            return LogicValue.Blank;
        }
    }

    private static bool Equal(LogicValue left, LogicValue right, ILogicScope scope) =>
        left.IsBlank || right.IsBlank ? left.IsBlank && right.IsBlank
        : left.Number is { } a && right.Number is { } b ? Arithmetic.Settle(a) == Arithmetic.Settle(b)
        : left.Text == right.Text || (Moment.Of(left, scope) is { } moment && moment == Moment.Of(right, scope));

    // Null where the two have no order, which makes each of the four comparisons false.
    private static int? Order(LogicValue left, LogicValue right, ILogicScope scope) =>
        left.IsBlank || right.IsBlank ? null
        : left.Number is { } a && right.Number is { } b ? Arithmetic.Settle(a).CompareTo(Arithmetic.Settle(b))
        : Moment.Of(left, scope) is { } first && Moment.Of(right, scope) is { } second ? first.Order(second)
        : left.Number is null && right.Number is null ? string.CompareOrdinal(left.Text, right.Text)
        : null;
}
