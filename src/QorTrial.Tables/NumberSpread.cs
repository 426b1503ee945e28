namespace QorTrial.Tables;

/// <summary>
/// The numbers of one column, as far as is needed to find a code for "no value" that nobody has declared. Such a code
/// is a customary one, such as -99 or 999, and lies far from the rest.
/// </summary>
internal sealed class NumberSpread
{
    private static readonly HashSet<decimal> Customary =
    [
        .. Enumerable.Range(-9, 9),
        .. from digits in Enumerable.Range(2, 5)
        let nines = (int)Math.Pow(10, digits) - 1
        from code in (int[])
            [nines, nines - 1, nines - 2, nines - 3, nines - 4, nines / 9 * 8, nines / 9 * 7, nines / 9 * 6]
        from sign in (int[])[1, -1]
        select code * sign,
    ];

    private readonly Dictionary<decimal, (int FirstRow, int Count)> suspects = [];
    private (decimal Low, decimal High)? others;

    /// <summary>999.9 and the like count too: they are the same codes in a column with decimals.</summary>
    public static bool IsCustomaryCode(decimal number) =>
        number is <= -1 or >= 66
        && Customary.Contains(decimal.Truncate(number))
        && (decimal.IsInteger(number) || (Math.Abs(number) > 99 && Math.Abs(number % 1) is 0.9m or 0.99m));

    public void Add(int row, decimal number)
    {
        if (IsCustomaryCode(number))
        {
            suspects[number] = suspects.TryGetValue(number, out var seen) ? (seen.FirstRow, seen.Count + 1) : (row, 1);
        }
        else
        {
            others = With(others, number);
        }
    }

    /// <summary>The customary codes that lie far from the rest, by their first rows.</summary>
    public List<(decimal Number, int FirstRow, int Count)> LikelyCodes()
    {
        // Going outwards, each that is not far counts among the rest. Ages of 66 and 77 thus make 99 an age.
        var rest = others;
        List<(decimal Number, int FirstRow, int Count)> far = [];
        foreach (var (number, (row, count)) in suspects.OrderBy(suspect => Math.Abs(suspect.Key)))
        {
            if (IsFar(number, rest))
            {
                far.Add((number, row, count));
            }
            else
            {
                rest = With(rest, number);
            }
        }

        return [.. far.OrderBy(code => code.FirstRow)];
    }

    private static (decimal, decimal) With((decimal Low, decimal High)? span, decimal number) =>
        (Math.Min(span?.Low ?? number, number), Math.Max(span?.High ?? number, number));

    private static bool IsFar(decimal number, (decimal Low, decimal High)? rest) =>
        rest switch
        {
            null => number is <= -66 or >= 666,

            // Below a column that is otherwise never negative, only a small step may be a real change for the worse.
            (>= 0 and var low, var high) when number < 0 => number <= -9 || low > high - low + number,
            var (low, high) => Math.Abs(number) / 2 > Math.Max(Math.Abs(low), Math.Abs(high)) && Math.Abs(number) >= 9,
        };
}
