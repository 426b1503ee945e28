using Parlot;
using Parlot.Fluent;

namespace QorTrial.Domain.Logic;

/// <summary>The state of parsing one expression, and the wording of its faults.</summary>
internal sealed class Reading(string text) : ParseContext(new Scanner(text))
{
    private readonly Stack<OpenGroup> groups = new([new OpenGroup(0, null)]);

    /// <summary>The innermost parentheses that are open, or else the whole expression.</summary>
    public OpenGroup Inner => groups.Peek();

    public bool IsNested => groups.Count > 1;

    public List<Reference> References { get; } = [];

    public void Open(int offset, TextSpan? function)
    {
        if (groups.Count > Expression.Deepest)
        {
            throw Fault(offset, place => $"The expression is nested more than {Expression.Deepest} deep {place}.");
        }

        groups.Push(new OpenGroup(offset, function));
    }

    public void Close()
    {
        var group = groups.Pop();
        var contents = group.End();
        Inner.Add(group.Function is { } name ? Call(name, contents) : contents[0]);
    }

    public Node Finish() =>
        !Scanner.Cursor.Eof ? throw Expected(IsNested ? "an operator or ')'" : "an operator")
        : IsNested ? throw Fault(Inner.Offset, place => $"The parenthesis {place} is never closed.")
        : Inner.End()[0];

    public Node Call(TextSpan word, Node[] arguments)
    {
        var name = word.ToString();
        if (!LogicFunction.All.TryGetValue(name, out var function))
        {
            var advice = name.Equals("not", StringComparison.OrdinalIgnoreCase)
                ? " Write !(…) for not."
                : LogicFunction.Suggest(name);
            throw Fault(word.Offset, place => $"The function {Quote.Of(name)} {place} is unknown.{advice}");
        }

        return function.Refuse(arguments) is { } fault
            ? throw Fault(word.Offset, place => $"The function '{function.Name}' {place} {fault}.")
            : new CallNode(function, arguments);
    }

    /// <summary>
    /// Ends the parse. <paramref name="sentence"/> is given the place in words, such as "at character 7".
    /// </summary>
    public ParseException Fault(int offset, Func<string, string> sentence) =>
        new(sentence(Place(offset)), Scanner.Cursor.Position);

    /// <summary>Ends the parse because something else stands where <paramref name="wanted"/> should.</summary>
    public ParseException Expected(string wanted)
    {
        var offset = Scanner.Cursor.Offset;
        if (offset >= text.Length)
        {
            return Fault(offset, _ => $"Expected {wanted} at the end of the expression.");
        }

        var found = string.Concat(text.Skip(offset).TakeWhile(letter => !char.IsWhiteSpace(letter)));
        return Fault(offset, place => $"Expected {wanted} {place}, but found {Quote.Of(found)}.");
    }

    private string Place(int offset)
    {
        var before = text.AsSpan(0, offset);
        var character = $"at character {offset - before.LastIndexOf('\n')}";
        return text.AsSpan().TrimEnd().Contains('\n')
            ? $"{character} of the expression's line {before.Count('\n') + 1}"
            : character;
    }
}
