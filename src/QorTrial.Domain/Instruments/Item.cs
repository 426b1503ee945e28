using System.Collections.Immutable;

namespace QorTrial.Domain.Instruments;

/// <summary>
/// One question. Its answer is one of <see cref="Codes"/> or, if it has none, any number from <see cref="Min"/> to
/// <see cref="Max"/>.
/// </summary>
public sealed class Item
{
    private readonly Response _response;
    private readonly Dependency[] _dependencies;

    internal Item(string id, string label, Response response, IReadOnlyList<Dependency> dependencies)
    {
        Id = id;
        Label = label;
        _response = response;
        _dependencies = [.. dependencies];
        List<decimal?> values =
        [
            .. response.Values.Length > 0 ? response.Values : [Min, Max],
            .. dependencies.SelectMany(dependency => dependency.Values),
        ];
        Bounds = new Bounds(values.Min() ?? 0, values.Max() ?? 0);
        CanBeInapplicable = values.Contains(null);
    }

    public string Id { get; }

    /// <summary>A topic in a few words; never the question's wording.</summary>
    public string Label { get; }

    /// <summary>In rising order; empty for a measurement.</summary>
    public IReadOnlyList<int> Codes => _response.Codes;

    /// <summary>The least answer, inclusive.</summary>
    public decimal Min => _response.Min;

    /// <summary>The greatest answer, inclusive.</summary>
    public decimal Max => _response.Max;

    /// <summary>
    /// What tables have in place of some of its codes, such as REDCap's A for 1. They change no score.
    /// </summary>
    internal IReadOnlyDictionary<string, int> TextCodes { get; init; } = ImmutableDictionary<string, int>.Empty;

    /// <summary>Of the scored values, not of the answers.</summary>
    internal Bounds Bounds { get; }

    internal bool CanBeInapplicable { get; }

    internal IReadOnlyList<Dependency> Dependencies => _dependencies;

    /// <summary>The allowed answers, as a message names them.</summary>
    internal string Allowed =>
        Codes.Count == 0 ? $"a number from {Min} to {Max}"
        : Codes.Count == Max - Min + 1 ? $"a code from {Min} to {Max}"
        : $"one of the codes {string.Join(", ", Codes)}";

    public bool Allows(decimal answer) =>
        Codes.Count == 0 ? answer >= Min && answer <= Max : _response.PositionOf(answer) >= 0;

    /// <summary>The scored value of an answer by the item's own table; null for "not applicable".</summary>
    /// <exception cref="ArgumentException">The item does not allow the answer.</exception>
    public decimal? ValueOf(decimal answer) => ValueIn(_response.Values, answer);

    /// <summary>The scored value of an answer within a whole form, where another item's answer may change it.</summary>
    /// <param name="form">One answer for each of the instrument's items, in their order; null is a blank.</param>
    /// <exception cref="ArgumentException">The item does not allow the answer.</exception>
    public decimal? ValueOf(decimal answer, ReadOnlySpan<decimal?> form) =>
        ValueIn(DependencyIn(form)?.Values ?? _response.Values, answer);

    /// <summary>The first that holds for this form; null if the item's own table applies.</summary>
    internal Dependency? DependencyIn(ReadOnlySpan<decimal?> form)
    {
        foreach (var dependency in _dependencies)
        {
            if (Array.IndexOf(dependency.Answers, form[dependency.Item]) >= 0)
            {
                return dependency;
            }
        }

        return null;
    }

    private decimal? ValueIn(decimal?[] table, decimal answer) =>
        table.Length == 0 && Allows(answer) ? answer
        : _response.PositionOf(answer) is >= 0 and var position ? table[position]
        : throw new ArgumentException($"{Id} takes {Allowed}, not {answer}.", nameof(answer));
}

/// <summary>The answers that an item takes.</summary>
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
