using Parlot;
using Parlot.Fluent;
using static Parlot.Fluent.Parsers;

namespace QorTrial.Domain.Logic;

/// <summary>
/// The syntax of expressions. Each token takes the space and comments after it, so a fault points at the next token.
/// The grammar does not recurse: it reads operands in a loop, and tells the <see cref="Reading"/>, which must be its
/// context, of each parenthesis. So no nesting can use up the stack, or be read twice.
/// </summary>
internal static class Grammar
{
    // Word processors add no-break spaces, and web pages add spaces without width.
    private static readonly Parser<IReadOnlyList<TextSpan>> Space = ZeroOrMany(
        OneOf(
            Literals.Pattern(letter => char.IsWhiteSpace(letter) || letter is '\u200b' or '\ufeff'),
            Capture(OneOf(Literals.Text("#"), Literals.Text("//")).And(Until("\r\n")))
        )
    );

    /// <summary>The contents of square brackets that follow one another.</summary>
    public static Parser<IReadOnlyList<string>> Brackets { get; } =
        OneOrMany(Between(Literals.Char('['), Until("[]\r\n"), Literals.Char(']')));

    public static Parser<Node> Whole { get; } = Build();

    private static Parser<Node> Build()
    {
        var open = Token(Literals.AnyOf("(", 1, 1));
        var close = Token(Literals.Char(')'));
        var word = Token(Literals.Pattern(letter => char.IsLetterOrDigit(letter) || letter == '_'));

        var before = OneOf(
            Token(Literals.AnyOf("-+!")).Do((reading, signs) => reading.Inner.Prefixes.Append(signs.Span)),
            open.Do((reading, parenthesis) => reading.Open(parenthesis.Offset, null)),
            word.And(open).AndSkip(Not(close)).Do((reading, call) => reading.Open(call.Item2.Offset, call.Item1))
        );
        var operand = OneOf(
                Token(Brackets.Then(Name)),
                Token(Literals.AnyOf("0123456789.").Then(Number)),
                Token(Text("'", "'")),
                Token(Text("\"", "\"")),
                Token(Text("‘’‚", "‘’'")),
                Token(Text("“”„", "“”\"")),
                word.AndSkip(open).AndSkip(close).Then((context, name) => ((Reading)context).Call(name, [])),
                word.Then(Word)
            )
            .Else(NoOperand)
            .Do((reading, node) => reading.Inner.Add(node));
        var after = close.When((context, _) => ((Reading)context).IsNested).Do((reading, _) => reading.Close());
        var between = OneOf(
            Token(Sign()).Do((reading, sign) => reading.Inner.Sign = sign),
            Token(Literals.Char(','))
                .When((context, _) => ((Reading)context).Inner.Function is not null)
                .Do((reading, _) => reading.Inner.EndArgument())
        );

        return Space
            .And(Separated(between, ZeroOrMany(before).And(operand).And(ZeroOrMany(after))))
            .Then((context, _) => ((Reading)context).Finish());
    }

    private static Parser<bool> Do<T>(this Parser<T> parser, Action<Reading, T> action) =>
        parser.Then(
            (context, read) =>
            {
                action((Reading)context, read);
                return true;
            }
        );

    private static Parser<T> Token<T>(Parser<T> parser) => parser.AndSkip(Space);

    private static Parser<string> Until(string ends) =>
        Literals.Pattern(letter => !ends.Contains(letter)).Then(read => read.ToString()).Else("");

    // Each spelling of an operator gives the one that Operators knows. Longer ones come before those they start with.
    private static Parser<string> Sign() =>
        OneOf(
            Literals.Keyword("or", caseInsensitive: true).Then("or"),
            Literals.Keyword("and", caseInsensitive: true).Then("and"),
            Literals.Text("||").Then("or"),
            Literals.Text("&&").Then("and"),
            Literals.Text("==").Then("="),
            Literals.Text("!=").Then("<>"),
            Literals.Text("<>"),
            Literals.Text("<="),
            Literals.Text(">="),
            Literals.AnyOf("=<>+-*/^", 1, 1).Then(sign => string.Intern(sign.ToString()))
        );

    private static Parser<Node> Text(string opening, string closing) =>
        Literals
            .AnyOf(opening, 1, 1)
            .And(Until(closing))
            .And(Literals.AnyOf(closing, 1, 1).Then(true).Else(false))
            .Then<Node>(
                (context, read) =>
                    read.Item3
                        ? new LiteralNode(LogicValue.Of(read.Item2), quoted: true)
                        : throw ((Reading)context).Fault(read.Item1.Offset, place =>
                            $"The quotation mark {place} is never closed."
                        )
            );

    private static Node Number(ParseContext context, TextSpan digits) =>
        LogicValue.Of(digits.ToString()).Number is { } number
            ? new LiteralNode(LogicValue.Of(number), quoted: false)
            : throw ((Reading)context).Fault(digits.Offset, place =>
                $"{Quote.Of(digits.ToString())} {place} is not a number, or has over 28 digits before its point."
            );

    private static Node Name(ParseContext context, int start, int end, IReadOnlyList<string> brackets)
    {
        var reading = (Reading)context;
        var reference = Reference.From(brackets)
            ?? throw reading.Fault(start, place =>
                $"{Quote.Of(context.Scanner.Buffer[start..end])} {place} is not a name like [item], [item(code)], "
                + "[visit][item] or [item][last-instance]."
            );
        reading.References.Add(reference);
        return new ReferenceNode(reference);
    }

    private static Node Word(ParseContext context, TextSpan word)
    {
        var name = word.ToString();
        if (bool.TryParse(name, out var truth))
        {
            return new LiteralNode(LogicValue.Of(truth), quoted: false);
        }

        var advice = LogicFunction.All.ContainsKey(name)
            ? "A function needs its arguments in parentheses, and an item's name needs square brackets."
            : "Write an item's name in square brackets, and a text in quotation marks.";
        throw ((Reading)context).Fault(word.Offset, place =>
            $"The word {Quote.Of(name)} {place} is not a value. {advice}"
        );
    }

    private static Node NoOperand(ParseContext context) =>
        throw (
            context.Scanner.Cursor is { Current: '[', Offset: var offset }
                ? ((Reading)context).Fault(offset, place => $"The square bracket {place} is never closed.")
                : ((Reading)context).Expected("a value")
        );
}
