namespace QorTrial.Domain.Logic;

/// <summary>
/// A part of a parsed expression. A run of operators is one node with a list, so only parentheses make the tree deeper,
/// and their limit keeps every walk over it within the stack.
/// </summary>
internal abstract class Node
{
    public abstract LogicValue Evaluate(ILogicScope scope);
}

internal sealed class LiteralNode(LogicValue value, bool quoted) : Node
{
    public LogicValue Value => value;

    public bool Quoted => quoted;

    public override LogicValue Evaluate(ILogicScope scope) => value;
}

internal sealed class ReferenceNode(Reference reference) : Node
{
    public Reference Reference => reference;

    public override LogicValue Evaluate(ILogicScope scope) => scope.Read(reference);
}

/// <summary>Operators of one level, applied from the left.</summary>
internal sealed class ChainNode(Node first, (string Sign, Node Operand)[] rest) : Node
{
    public Node First => first;

    public IReadOnlyList<(string Sign, Node Operand)> Rest => rest;

    public override LogicValue Evaluate(ILogicScope scope)
    {
        var value = first.Evaluate(scope);
        foreach (var (sign, operand) in rest)
        {
            if (sign == (value.IsTrue ? "or" : "and"))
            {
                return LogicValue.Of(value.IsTrue);
            }

            value = Operators.Apply(sign, value, operand.Evaluate(scope), scope);
        }

        return value;
    }
}

/// <summary>
/// One or more operands with <c>^</c> between them, applied from the right. An operand's prefixes apply to the whole
/// power that it starts, as in mathematics: <c>-2 ^ 2</c> is -4.
/// </summary>
internal sealed class PowerNode((string Prefixes, Node Operand)[] terms) : Node
{
    public IReadOnlyList<(string Prefixes, Node Operand)> Terms => terms;

    public override LogicValue Evaluate(ILogicScope scope)
    {
        var value = LogicValue.Blank;
        for (var i = terms.Length - 1; i >= 0; i--)
        {
            var operand = terms[i].Operand.Evaluate(scope);
            var power = i == terms.Length - 1 ? operand : Operators.Apply("^", operand, value, scope);
            value = Operators.ApplyPrefixes(terms[i].Prefixes, power);
        }

        return value;
    }
}

internal sealed class CallNode(LogicFunction function, Node[] arguments) : Node
{
    public LogicFunction Function => function;

    public IReadOnlyList<Node> Arguments => arguments;

    public override LogicValue Evaluate(ILogicScope scope)
    {
        var values = new LogicValue[arguments.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = arguments[i].Evaluate(scope);
        }

        try
        {
            return function.Apply(values, scope);
        }
        catch (OverflowException)
        {
            return LogicValue.Blank;
        }
    }
}
