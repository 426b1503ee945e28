using System.Globalization;
using Parlot;
using Parlot.Fluent;

namespace QorTrial.Domain.Logic;

/// <summary>A formula or a condition of a form, in the language that docs/logic.md describes.</summary>
internal sealed class Expression
{
    public const int MostCharacters = 20_000;

    /// <summary>How many parentheses may be open at once, those of functions included.</summary>
    public const int Deepest = 200;

    private readonly Node root;

    private Expression(string text, Node root, IReadOnlyList<Reference> references)
    {
        Text = text;
        this.root = root;
        References = references;
    }

    public string Text { get; }

    /// <summary>Each once, in the order in which they first appear.</summary>
    public IReadOnlyList<Reference> References { get; }

    /// <summary>Never throws. <paramref name="fault"/> says what is wrong, and where in the expression.</summary>
    public static Expression? Parse(string text, out string? fault)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            fault = "The expression is empty.";
            return null;
        }

        if (text.Length > MostCharacters)
        {
            fault = string.Create(
                CultureInfo.InvariantCulture,
                $"The expression has {text.Length:N0} characters; the limit is {MostCharacters:N0}."
            );
            return null;
        }

        var reading = new Reading(text);
        var parsed = Grammar.Whole.TryParse(reading, out var root, out var error);
        fault = parsed ? null : error?.Message;
        return parsed ? new Expression(text, root!, [.. reading.References.Distinct()]) : null;
    }

    /// <summary>Null unless the whole text is one reference.</summary>
    public static Reference? ParseReference(string text)
    {
        var context = new ParseContext(new Scanner(text));
        return Grammar.Brackets.TryParse(context, out var brackets, out _) && context.Scanner.Cursor.Eof
            ? Reference.From(brackets!)
            : null;
    }

    /// <summary>What cannot be calculated is blank. A number has 14 significant digits.</summary>
    public LogicValue Evaluate(ILogicScope scope)
    {
        try
        {
            return root.Evaluate(scope).AsResult();
        }
        catch (OverflowException)
        {
            // The very largest numbers overflow only when they are rounded.
            return LogicValue.Blank;
        }
    }

    /// <summary>
    /// The tree for <c>QorLogic.evaluate</c> in logic.js. It can be deeper than a JSON reader allows by default, so
    /// pass it on as it is. It has no raw <c>&lt;</c>, so it is safe inside a script element.
    /// </summary>
    public string ToJson() => ExpressionJson.Of(root);

    public override string ToString() => Text;
}
