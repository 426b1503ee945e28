using QorTrial.Domain.Logic;
using QorTrial.Testing;

namespace QorTrial.Domain.Tests.Logic;

public class EvaluationTests
{
    public static TheoryData<string, string> Cases => [.. LogicCases.All];

    [Theory]
    [MemberData(nameof(Cases))]
    public void An_expression_has_its_value(string expression, string expected) =>
        Assert.Equal(expected, CaseScope.ValueOf(expression));

    [Fact]
    public void Every_function_has_a_case_and_is_in_the_manual() => Assert.All(LogicFunction.All.Keys, name =>
        {
            Assert.Contains(LogicCases.All, known => known.Expression.Contains($"{name}("));
            Assert.Contains($"`{name}(", Repository.Read("docs/logic.md"));
        });

    [Theory]
    [InlineData(0.0000123)]
    [InlineData(0.7)]
    [InlineData(1.0001)]
    [InlineData(19.5)]
    public void Roots_powers_and_logarithms_agree_with_floating_point(double x)
    {
        static void Close(double expected, string expression) =>
            Assert.Equal(1, (double)CaseScope.Parse(expression).Evaluate(new CaseScope()).Number / expected, 1e-12);

        var text = LogicValue.Of((decimal)x).Text;
        Close(Math.Sqrt(x), $"sqrt({text})");
        Close(Math.Log(x), $"log({text})");
        Close(Math.Exp(-x), $"exponential(-{text})");
        Close(Math.Pow(x, -1.209), $"{text} ^ -1.209");
    }
}
