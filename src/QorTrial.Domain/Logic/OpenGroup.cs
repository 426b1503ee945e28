using System.Runtime.InteropServices;
using System.Text;
using Parlot;

namespace QorTrial.Domain.Logic;

/// <summary>
/// What has been read so far within one pair of parentheses, or outside all of them. It keeps the operands as a flat
/// run, and in the end groups them by how tightly their operators bind.
/// </summary>
internal sealed class OpenGroup(int offset, TextSpan? function)
{
    private readonly List<Node> arguments = [];
    private readonly List<Term> terms = [];

    /// <summary>Where the opening parenthesis stands.</summary>
    public int Offset => offset;

    /// <summary>The name before the parenthesis, if there is one.</summary>
    public TextSpan? Function => function;

    /// <summary>The operator before the next operand.</summary>
    public string Sign { get; set; } = "";

    /// <summary>The run of <c>-</c>, <c>+</c> and <c>!</c> before the next operand.</summary>
    public StringBuilder Prefixes { get; } = new();

    public void Add(Node operand)
    {
        terms.Add(new Term(Sign, Prefixes.ToString(), operand));
        Prefixes.Clear();
    }

    public void EndArgument()
    {
        arguments.Add(Group(CollectionsMarshal.AsSpan(terms), 0));
        terms.Clear();
    }

    /// <summary>A function's arguments, or else the one expression.</summary>
    public Node[] End()
    {
        EndArgument();
        return [.. arguments];
    }

    private static Node Group(ReadOnlySpan<Term> terms, int level)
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

    private readonly record struct Term(string Sign, string Prefixes, Node Operand);
}
