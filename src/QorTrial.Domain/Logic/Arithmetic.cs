namespace QorTrial.Domain.Logic;

/// <summary>
/// Arithmetic in decimals, where null means that there is no answer and too large a one throws
/// <see cref="OverflowException"/>. Even logarithms and roots avoid <see cref="double"/>, whose last digit differs
/// between machines and browsers. The script logic.js takes the same steps, and so reaches the same digits.
/// </summary>
internal static class Arithmetic
{
    private const int MostPlaces = 28;
    private const decimal LogOfTwo = 0.6931471805599453094172321215m;

    // A series gets about 25 digits right. Keeping fewer makes the square root of 16 exactly 4.
    private const int SeriesDigits = 22;

    /// <summary>Drops the error of a division before a number is compared or rounded, so that 1 / 3 * 3 is 1.</summary>
    public static decimal Settle(decimal number) => decimal.Round(number, 20, MidpointRounding.AwayFromZero);

    /// <summary>Negative places round to tens, hundreds and so on.</summary>
    public static decimal Round(decimal number, int places, MidpointRounding direction)
    {
        if (places >= 0)
        {
            return decimal.Round(number, Math.Min(places, MostPlaces), direction);
        }

        var step = WholePower(10, Math.Min(-places, MostPlaces));
        return decimal.Round(number / step, 0, direction) * step;
    }

    public static decimal ToSignificant(decimal number, int digits)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(number, bits);
        var surplus = -digits;
        for (var rest = new UInt128((uint)bits[2], ((ulong)(uint)bits[1] << 32) | (uint)bits[0]); rest > 0; rest /= 10)
        {
            surplus++;
        }

        return surplus > 0 ? Round(number, number.Scale - surplus, MidpointRounding.AwayFromZero) : number;
    }

    public static decimal? Divide(decimal dividend, decimal divisor) => divisor == 0 ? null : dividend / divisor;

    public static decimal? Power(decimal number, decimal exponent)
    {
        exponent = Settle(exponent);
        if (number == 0 && exponent != 0)
        {
            return exponent > 0 ? 0 : null;
        }

        if (decimal.IsInteger(exponent) && Math.Abs(exponent) <= int.MaxValue)
        {
            return WholePower(exponent < 0 ? 1 / number : number, (int)Math.Abs(exponent));
        }

        return number > 0 ? Exponential(exponent * NaturalLog(number)) : null;
    }

    public static decimal Exponential(decimal exponent)
    {
        // The series is quick only near 0, so halve the exponent first and square the result as often.
        var halvings = 0;
        for (; Math.Abs(exponent) > 0.5m; halvings++)
        {
            exponent /= 2;
        }

        decimal sum = 1;
        decimal term = 1;
        for (var n = 1; term != 0; n++)
        {
            term = term * exponent / n;
            sum += term;
        }

        for (; halvings > 0; halvings--)
        {
            sum *= sum;
        }

        return ToSignificant(sum, SeriesDigits);
    }

    /// <summary>The natural logarithm where there is no base.</summary>
    public static decimal? Log(decimal number, decimal? toBase) =>
        number > 0
        && toBase is null or > 0
        && Divide(NaturalLog(number), toBase is { } given ? NaturalLog(given) : 1) is { } log
            ? ToSignificant(log, SeriesDigits)
            : null;

    private static decimal WholePower(decimal number, int exponent)
    {
        var result = exponent % 2 == 1 ? number : 1;
        while ((exponent /= 2) > 0)
        {
            number *= number;
            result = exponent % 2 == 1 ? result * number : result;
        }

        return result;
    }

    // Brings the number between 1 and 2, where the series of the inverse hyperbolic tangent is quick.
    private static decimal NaturalLog(decimal number)
    {
        var twos = 0;
        for (; number >= 2; twos++)
        {
            number /= 2;
        }

        for (; number < 1; twos--)
        {
            number *= 2;
        }

        var power = (number - 1) / (number + 1);
        var square = power * power;
        decimal sum = 0;
        for (var n = 1; power != 0; n += 2)
        {
            sum += power / n;
            power *= square;
        }

        return (sum * 2) + (LogOfTwo * twos);
    }
}
