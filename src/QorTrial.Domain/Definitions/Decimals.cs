namespace QorTrial.Domain.Definitions;

internal static class Decimals
{
    /// <summary>
    /// The same number with no trailing zeros and no negative zero, so that equal numbers are written alike.
    /// </summary>
    public static decimal Trim(decimal number)
    {
        if (number == 0)
        {
            return 0;
        }

        // A decimal quotient takes the fewest places that hold it, down to the dividend's places less the divisor's.
        return number.Scale == 0 ? number : number / 1.0000000000000000000000000000m;
    }
}
