namespace QorTrial.Domain.Logic;

/// <summary>An operand as it is written: after an operator (none for the first) and its own prefixes.</summary>
internal readonly record struct Term(string Sign, string Prefixes, Node Operand);

/// <summary>
/// Groups a flat run of operands by how tightly their operators bind. Doing so apart from the grammar keeps the parser
/// to a few calls for each level of parentheses.
/// </summary>
internal static class Precedence
{
    public static Node Group(ReadOnlySpan<Term> terms, int level = 0)
    {
        if (terms is [{ Prefixes: "" } only])
        {
            return only.Operand;
        }

        if (level == Operators.Levels.Length)
        {
            return new PowerNode(Array.ConvertAll(terms.ToArray(), term => (term.Prefixes, term.Operand)));
        }

        var groups = new List<(string Sign, Node Operand)>();
        var start = 0;
        for (var end = 1; end <= terms.Length; end++)
        {
            if (end == terms.Length || Operators.Levels[level].Contains(terms[end].Sign))
            {
                groups.Add((terms[start].Sign, Group(terms[start..end], level + 1)));
                start = end;
            }
        }

        return groups.Count == 1 ? groups[0].Operand : new ChainNode(groups[0].Operand, [.. groups[1..]]);
    }
}
