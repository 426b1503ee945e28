using CsCheck;
using QorTrial.Domain.Logic;
using QorTrial.Testing;

namespace QorTrial.Domain.Tests.Logic;

public class LogicProperties
{
    private const int Tightest = 9;

    private static readonly (string Sign, int Binds)[] Signs =
    [
        ("or", 1),
        ("and", 2),
        ("=", 3),
        ("<>", 3),
        ("<", 3),
        (">=", 3),
        ("+", 4),
        ("-", 4),
        ("*", 5),
        ("/", 5),
        ("^", 7),
    ];

    [Fact]
    public void Parentheses_that_precedence_makes_needless_change_nothing() =>
        Assert.All(Written(4).Seeded(2_000), written =>
            Assert.Equal(
                (written.Bare, CaseScope.ValueOf(written.Full)),
                (written.Bare, CaseScope.ValueOf(written.Bare))
            )
        );

    [Fact]
    public void A_reference_that_is_printed_reads_back()
    {
        var name = Gen.String[Gen.Char["aZ_-09"], 0, 6].Select(rest => $"x{rest}");
        var references = Gen.Select(
            name.Null(),
            name,
            Gen.String[Gen.Char["aZ-.1 ():#'"], 1, 5].Null(),
            Gen.OneOf<string>(default(string), "2", "last-instance"),
            (visit, item, code, instance) => new Reference(visit, item, code, instance)
        );
        Assert.All(references.Seeded(1_000), reference =>
            Assert.Equal([reference], CaseScope.Parse($"{reference} = 1").References)
        );
    }

    [Fact]
    public void A_number_that_is_printed_reads_back() =>
        Assert.All(
            RandomExpressions
                .Numeric(2)
                .Seeded(1_000)
                .Select(text => CaseScope.ValueOf($"0 + {text}"))
                .Where(text => text != ""),
            text => Assert.Equal(text, CaseScope.ValueOf(text))
        );

    [Fact]
    public void A_damaged_expression_gives_a_value_or_a_fault()
    {
        var damaged = Gen.Select(
            RandomExpressions.Mixed(2),
            Gen.Int[0, 1_000],
            Gen.Int[0, 3],
            Gen.String[Gen.OneOf(Gen.Char["()[]'\"‘”,.#/!-^ \n\0\ud83da1"], Gen.Char), 0, 2],
            (text, at, cut, typed) =>
                text[..(at % text.Length)] + typed + text[Math.Min(text.Length, (at % text.Length) + cut)..]
        );
        Assert.All(damaged.Seeded(3_000), text =>
        {
            var expression = Expression.Parse(text, out var fault);
            Assert.Equal(expression is null, fault is [.., '.' or '?']);
            Assert.NotNull(fault ?? expression.Evaluate(new CaseScope()).Text + expression.ToJson());
        });
    }

    // One tree, written with every parenthesis and with only those that it needs.
    private static Gen<(string Full, string Bare, int Binds)> Written(int depth)
    {
        var number = Gen.Int[0, 5].Select(digit => ($"{digit}", $"{digit}", Tightest));
        if (depth == 0)
        {
            return number;
        }

        static string AtLeast(int binds, (string Full, string Bare, int Binds) part) =>
            part.Binds >= binds ? part.Bare : $"({part.Bare})";

        var inner = Written(depth - 1);
        var prefixed = Gen.Select(Gen.Char["-!"], inner, (sign, part) =>
            ($"({sign}{part.Full})", sign + AtLeast(6, part), 6)
        );
        var joined = Gen.Select(inner, Gen.OneOf(Signs), inner, (left, by, right) =>
            (
                $"({left.Full} {by.Sign} {right.Full})",
                by.Sign == "^"
                    ? $"{AtLeast(Tightest, left)} ^ {AtLeast(6, right)}"
                    : $"{AtLeast(by.Binds, left)} {by.Sign} {AtLeast(by.Binds + 1, right)}",
                by.Binds
            )
        );
        return Gen.OneOf(number, prefixed, joined, joined, joined);
    }
}
