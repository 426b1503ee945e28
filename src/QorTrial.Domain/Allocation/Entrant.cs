namespace QorTrial.Domain.Allocation;

/// <summary>An arm that someone can be allocated to, with its ratio.</summary>
internal sealed record Share(string Arm, int Ratio);

/// <summary>All that a draw may know of a participant.</summary>
/// <param name="Arms">Those that are open to them, in the protocol's order.</param>
/// <param name="Strata">Their level of each factor, by its name.</param>
internal sealed record Entrant(IReadOnlyList<Share> Arms, IReadOnlyDictionary<string, string> Strata)
{
    /// <summary>
    /// Such as <c>placebo:1,drug:2</c>. Balance is kept among those who had the same arms open to them, so blocks and
    /// counts start afresh when an amendment changes the arms. A new arm would otherwise get everyone for a while.
    /// </summary>
    public string ArmsText => TextOf(Arms);

    public static string TextOf(IEnumerable<Share> arms) =>
        string.Join(',', arms.Select(share => $"{share.Arm}:{share.Ratio}"));

    /// <summary>One <c>name=level</c> for each factor, by name.</summary>
    public static IEnumerable<string> LevelsOf(IReadOnlyDictionary<string, string> strata) =>
        strata.OrderBy(level => level.Key, StringComparer.Ordinal).Select(level => $"{level.Key}={level.Value}");

    /// <summary>The same for all of one stratum, and for no other.</summary>
    public static string KeyOf(IReadOnlyDictionary<string, string> strata) => string.Join('\n', LevelsOf(strata));
}
