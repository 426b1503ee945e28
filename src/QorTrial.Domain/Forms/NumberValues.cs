using System.Collections;
using System.Diagnostics.CodeAnalysis;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Forms;

/// <summary>
/// Shows a questionnaire's answers as the values of any other form, without copying them. Imports and projections hold
/// many thousands of questionnaires, which must stay as small as their numbers.
/// </summary>
internal sealed class NumberValues(IReadOnlyDictionary<string, decimal> numbers)
    : IReadOnlyDictionary<string, FieldValue>
{
    public int Count => numbers.Count;
    public IEnumerable<string> Keys => numbers.Keys;
    public IEnumerable<FieldValue> Values => numbers.Values.Select(FieldValue.Of);

    private IReadOnlyDictionary<string, decimal> Numbers => numbers;

    public FieldValue this[string key] => FieldValue.Of(numbers[key]);

    /// <summary>Those of the values that are numbers.</summary>
    public static IReadOnlyDictionary<string, decimal> Among(IReadOnlyDictionary<string, FieldValue> values)
    {
        if (values is NumberValues view)
        {
            return view.Numbers;
        }
        var (names, numbers, count) = (new string[values.Count], new decimal[values.Count], 0);
        foreach (var (name, value) in values)
        {
            if (value.Number is { } number)
            {
                (names[count], numbers[count++]) = (name, number);
            }
        }
        return NamedValues.Of<decimal>(names.AsSpan(..count), numbers.AsSpan(..count));
    }

    public bool ContainsKey(string key) => numbers.ContainsKey(key);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out FieldValue value) =>
        (value = numbers.TryGetValue(key, out var number) ? FieldValue.Of(number) : null) is not null;

    public IEnumerator<KeyValuePair<string, FieldValue>> GetEnumerator() =>
        numbers.Select(pair => KeyValuePair.Create(pair.Key, FieldValue.Of(pair.Value))).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
