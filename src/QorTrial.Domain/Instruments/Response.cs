namespace QorTrial.Domain.Instruments;

/// <summary>The numbers that a questionnaire's item takes, and what each is scored as.</summary>
/// <param name="Codes">Rising; empty for a measurement.</param>
/// <param name="Values">
/// One for each code, with null for "not applicable"; empty when every answer is its own value.
/// </param>
internal sealed record Response(int[] Codes, decimal?[] Values, decimal Min, decimal Max)
{
    /// <summary>Negative if the answer is none of the codes.</summary>
    public int PositionOf(decimal answer)
    {
        // Nearly every answer is a small whole number among consecutive codes, which needs no decimal arithmetic.
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(answer, bits);
        if (
            bits is [>= 0 and var code, 0, 0, 0]
            && Codes.Length > 0
            && code - Codes[0] is var position
            && (uint)position < Codes.Length
            && Codes[position] == code
        )
        {
            return position;
        }

        return answer >= Min && answer <= Max && decimal.IsInteger(answer)
            ? Array.BinarySearch(Codes, (int)answer)
            : -1;
    }
}

/// <summary>
/// The values that replace an item's own when the item at position <paramref name="Item"/> has one of these answers
/// (null: blank).
/// </summary>
internal sealed record Dependency(int Item, decimal?[] Answers, decimal?[] Values);

/// <summary>Both ends are inclusive.</summary>
internal readonly record struct Bounds(decimal Low, decimal High)
{
    public static Bounds Between(decimal one, decimal other) => new(Math.Min(one, other), Math.Max(one, other));

    public static Bounds Around(IReadOnlyCollection<Bounds> all) =>
        new(all.Min(bounds => bounds.Low), all.Max(bounds => bounds.High));
}
