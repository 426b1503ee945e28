using Parlot;
using Parlot.Fluent;
using static Parlot.Fluent.Parsers;

namespace QorTrial.Domain.Logic;

/// <summary>
/// The syntax of expressions. Each token takes the space and comments after it, so a fault points at the next token.
/// The first character decides every choice, and a part that fails after it has begun ends the parse, so nothing is
/// read twice. The context of a parse must be a <see cref="Reading"/>.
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
        var expression = Deferred<Node>();
        var open = Token(Literals.Char('(').Then(Enter));
        var close = Token(Literals.Char(')')).Else(Unclosed).Then(Leave);
        var comma = Token(Literals.Char(','));

        var arguments = open.SkipAnd(
            OneOf(
                Token(Literals.Char(')')).Then(Leave).Then<Node[]>(_ => []),
                expression
                    .And(ZeroOrMany(comma.SkipAnd(expression)))
                    .AndSkip(close)
                    .Then<Node[]>(list => [list.Item1, .. list.Item2])
            )
        );
        var word = Token(Literals.Pattern(letter => char.IsLetterOrDigit(letter) || letter == '_'))
            .And(arguments.Then<Node[]?>(given => given).Else(_ => null))
            .Then((context, _, _, call) => Word((Reading)context, call.Item1, call.Item2));

        var operand = OneOf(
                Token(Brackets.Then(Name)),
                Token(Literals.AnyOf("0123456789.").Then(Number)),
                Token(Text("'", "'")),
                Token(Text("\"", "\"")),
                Token(Text("‘’‚", "‘’'")),
                Token(Text("“”„", "“”\"")),
                open.SkipAnd(expression).AndSkip(close),
                word
            )
            .Else(NoOperand);
        var prefixes = ZeroOrMany(Token(OneOf(Literals.Char('-'), Literals.Char('+'), Literals.Char('!'))));
        var term = prefixes.And(operand).Then(read => new Term("", string.Concat(read.Item1), read.Item2));

        expression.Parser = term.And(ZeroOrMany(Token(Sign()).And(term).Then(next => next.Item2 with { Sign = next.Item1 })))
            .Then(terms => Precedence.Group([terms.Item1, .. terms.Item2]));

        return Space
            .SkipAnd(expression)
            .Then((context, node) => context.Scanner.Cursor.Eof ? node : throw ((Reading)context).Expected("an operator"));
    }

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
                        : throw ((Reading)context).Fault(read.Item1.Offset, place => $"The quotation mark {place} is never closed.")
            );

    private static Node Number(ParseContext context, TextSpan digits) =>
        LogicValue.Of(digits.ToString()).Number is { } number
            ? new LiteralNode(LogicValue.Of(number), quoted: false)
            : throw ((Reading)context).Fault(
                digits.Offset,
                place => $"{Quote.Of(digits.ToString())} {place} is not a number, or has over 28 digits before its point."
            );

    private static Node Name(ParseContext context, int start, int end, IReadOnlyList<string> brackets)
    {
        var reading = (Reading)context;
        var reference =
            Reference.From(brackets)
            ?? throw reading.Fault(
                start,
                place =>
                    $"{Quote.Of(context.Scanner.Buffer[start..end])} {place} is not a name like [item], [item(code)], "
                    + "[visit][item] or [item][last-instance]."
            );
        reading.References.Add(reference);
        return new ReferenceNode(reference);
    }

    private static Node Word(Reading reading, TextSpan word, Node[]? arguments)
    {
        var name = word.ToString();
        var function = LogicFunction.All.GetValueOrDefault(name);
        if (arguments is null && bool.TryParse(name, out var truth))
        {
            return new LiteralNode(LogicValue.Of(truth), quoted: false);
        }

        if (arguments is null)
        {
            var advice = function is null
                ? "Write an item's name in square brackets, and a text in quotation marks."
                : "A function needs its arguments in parentheses, and an item's name needs square brackets.";
            throw reading.Fault(word.Offset, place => $"The word {Quote.Of(name)} {place} is not a value. {advice}");
        }

        if (function is null)
        {
            var advice = name.Equals("not", StringComparison.OrdinalIgnoreCase)
                ? " Write !(…) for not."
                : LogicFunction.Suggest(name);
            throw reading.Fault(word.Offset, place => $"The function {Quote.Of(name)} {place} is unknown.{advice}");
        }

        return function.Refuse(arguments) is { } fault
            ? throw reading.Fault(word.Offset, place => $"The function '{function.Name}' {place} {fault}.")
            : new CallNode(function, arguments);
    }

    private static Node NoOperand(ParseContext context) =>
        throw (
            context.Scanner.Cursor is { Current: '[', Offset: var offset }
                ? ((Reading)context).Fault(offset, place => $"The square bracket {place} is never closed.")
                : ((Reading)context).Expected("a value")
        );

    private static char Unclosed(ParseContext context)
    {
        var reading = (Reading)context;
        throw context.Scanner.Cursor.Eof
            ? reading.Fault(reading.Open.Peek(), place => $"The parenthesis {place} is never closed.")
            : reading.Expected("an operator or ')'");
    }

    private static char Enter(ParseContext context, char parenthesis)
    {
        var reading = (Reading)context;
        reading.Open.Push(context.Scanner.Cursor.Offset - 1);
        return reading.Open.Count <= Expression.Deepest
            ? parenthesis
            : throw reading.Fault(
                reading.Open.Peek(),
                place => $"The expression is nested more than {Expression.Deepest} deep {place}."
            );
    }

    private static int Leave(ParseContext context, char parenthesis) => ((Reading)context).Open.Pop();
}
