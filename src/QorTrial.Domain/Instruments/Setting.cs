namespace QorTrial.Domain.Instruments;

/// <summary>A choice that a definition leaves to the study.</summary>
public sealed record Setting
{
    internal Setting(string name, string value, IReadOnlyDictionary<string, BlankRule> rules)
    {
        Name = name;
        Value = value;
        Rules = rules;
    }

    public string Name { get; }

    /// <summary>The choice in force.</summary>
    public string Value { get; internal init; }

    public IEnumerable<string> Choices => Rules.Keys;

    internal IReadOnlyDictionary<string, BlankRule> Rules { get; }
}

/// <summary>How a sum treats the items that have no value.</summary>
internal enum Completion
{
    /// <summary>They are taken to be as far up their ranges as the answered items are.</summary>
    Prorate,

    /// <summary>They add nothing.</summary>
    Sum,
}

/// <param name="Allow">
/// The most blanks that still give a score: a count, or a percentage of the applicable items.
/// </param>
internal sealed record BlankRule(decimal Allow, bool IsPercentage, Completion Then)
{
    public static readonly BlankRule NoBlanks = new(0, false, Completion.Prorate);

    public int MostBlanks(int applicable) => (int)(IsPercentage ? Allow * applicable / 100 : Allow);
}
