using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace QorTrial.Domain.Instruments;

/// <summary>
/// A form's answers or scores, as a dictionary that keeps their order. Forms with the same names share one index of
/// them, so a form is little more than its numbers: imports and projections hold many thousands, and the collector has
/// to walk them.
/// </summary>
public static class NamedValues
{
    /// <summary>The indexes that were used lately, by their hash. A lost race costs one index.</summary>
    private static readonly NameIndex?[] Recent = new NameIndex?[512];

    /// <param name="values">One for each name.</param>
    /// <exception cref="ArgumentException">A name comes twice.</exception>
    public static IReadOnlyDictionary<string, T> Of<T>(ReadOnlySpan<string> names, ReadOnlySpan<T> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, names.Length);

        // The ends of each name are enough to tell most lists apart.
        var hash = 0u;
        foreach (var name in names)
        {
            hash = (hash * 31) + (name is [var first, .., var last] ? (uint)(name.Length + first + (last * 7)) : 0);
        }

        ref var slot = ref Recent[hash % Recent.Length];
        return new Map<T>(
            slot is { } known && names.SequenceEqual(known.Names) ? known : slot = new([.. names]),
            [.. values]
        );
    }

    private sealed class NameIndex(string[] names)
    {
        public string[] Names { get; } = names;

        public Dictionary<string, int> Positions { get; } =
            names.Index().ToDictionary(name => name.Item, name => name.Index);
    }

    private sealed class Map<T>(NameIndex index, T[] values) : IReadOnlyDictionary<string, T>
    {
        public int Count => values.Length;

        public IEnumerable<string> Keys => index.Names.AsReadOnly();

        public IEnumerable<T> Values => values.AsReadOnly();

        public T this[string key] => values[index.Positions[key]];

        public bool ContainsKey(string key) => index.Positions.ContainsKey(key);

        public bool TryGetValue(string key, [MaybeNullWhen(false)] out T value)
        {
            var found = index.Positions.TryGetValue(key, out var position);
            value = found ? values[position] : default;
            return found;
        }

        public IEnumerator<KeyValuePair<string, T>> GetEnumerator()
        {
            for (var position = 0; position < values.Length; position++)
            {
                yield return new(index.Names[position], values[position]);
            }
        }

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
