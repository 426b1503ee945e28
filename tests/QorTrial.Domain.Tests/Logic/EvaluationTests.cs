using NodaTime;
using NodaTime.Text;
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
}

internal sealed class CaseScope : ILogicScope
{
    public LocalDateTime Now { get; } = LocalDateTimePattern.GeneralIso.Parse(LogicCases.Now).Value;

    public static Expression Parse(string text) =>
        Expression.Parse(text, out var fault) ?? throw new InvalidOperationException($"{text}: {fault}");

    public static string ValueOf(string text) => Parse(text).Evaluate(new CaseScope()).Text;

    public LogicValue Read(Reference reference) =>
        LogicValue.Of(LogicCases.Values.GetValueOrDefault(reference.ToString(), ""));
}
