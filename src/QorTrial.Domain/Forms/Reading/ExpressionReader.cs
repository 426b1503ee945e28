using QorTrial.Domain.Definitions;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Logic;

namespace QorTrial.Domain.Forms.Reading;

/// <summary>
/// Parses a protocol's expressions, and remembers where each stands. Their names can be checked only when the whole
/// protocol has been read, since they may point to any form.
/// </summary>
internal sealed class ExpressionReader
{
    /// <summary>A section of a form often has one condition on every item.</summary>
    private readonly Dictionary<string, Expression> _parsed = [];
    private readonly List<Placed> _all = [];

    public IReadOnlyList<Placed> All => _all;

    /// <summary>The formulas of texts and dates whose item does not say whether it is identifying.</summary>
    public HashSet<Item> MayCopyIdentifiers { get; } = [];

    /// <param name="form">Empty among the participant's fields.</param>
    /// <param name="formulaOf">The item that the expression calculates, if it is a formula.</param>
    public Expression? Read(Entry? entry, string form, string? formulaOf = null)
    {
        if (entry is null || entry.Node is ScalarNode { Text.Length: > NodeReader.LongestScalar })
        {
            // A text that is too long has its fault already.
            return null;
        }
        if (entry.Node is ListNode)
        {
            entry.Fault($"Put the expression of {entry.Name} in quotes. Without them, YAML reads [ ] as a list.");
            return null;
        }
        if (entry.Text(Expression.MostCharacters) is not { } text)
        {
            return null;
        }
        if (!_parsed.TryGetValue(text, out var expression))
        {
            if (Expression.Parse(text, out var fault) is not { } parsed)
            {
                entry.Fault(fault!);
                return null;
            }
            _parsed[text] = expression = parsed;
        }
        _all.Add(new(entry, expression, form, formulaOf));
        return expression;
    }

    internal sealed record Placed(Entry Entry, Expression Expression, string Form, string? FormulaOf);
}
