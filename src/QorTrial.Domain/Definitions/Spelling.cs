namespace QorTrial.Domain.Definitions;

/// <summary>Finds the word that a mistyped one was meant to be. Letter case is ignored.</summary>
internal static class Spelling
{
    /// <summary>Empty if nothing is known.</summary>
    public static string Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(candidate => Distance(word, candidate)) ?? "";

    public static bool IsClose(string word, string candidate) =>
        candidate.Length > 0 && Distance(word, candidate) <= Math.Clamp(candidate.Length / 3, 1, 3);

    /// <summary>A sentence to append, with its leading space; empty if nothing known is close.</summary>
    public static string Suggest(string word, IEnumerable<string> known) =>
        Nearest(word, known.Where(candidate => Math.Abs(candidate.Length - word.Length) <= 3)) is var nearest
        && IsClose(word, nearest)
            ? $" Did you mean '{nearest}'?"
            : "";

    // Insertions, deletions, replacements and swaps of neighbours, over the first 32 letters so that the cost is
    // bounded.
    private static int Distance(string first, string second)
    {
        var a = first[..Math.Min(first.Length, 32)].ToLowerInvariant();
        var b = second[..Math.Min(second.Length, 32)].ToLowerInvariant();
        var width = b.Length + 1;
        Span<int> cost = stackalloc int[(a.Length + 1) * width];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                var at = (i * width) + j;
                cost[at] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[at - 1], cost[at - width]) + 1,
                            cost[at - width - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[at] = Math.Min(cost[at], cost[at - (2 * width) - 2] + 1);
                }
            }
        }

        return cost[^1];
    }
}
