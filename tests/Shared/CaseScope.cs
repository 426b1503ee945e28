using NodaTime;
using NodaTime.Text;
using QorTrial.Domain.Logic;

namespace QorTrial.Testing;

/// <summary>The values and the clock of <see cref="LogicCases"/>.</summary>
internal sealed class CaseScope : ILogicScope
{
    public LocalDateTime Now { get; } = LocalDateTimePattern.GeneralIso.Parse(LogicCases.Now).Value;

    public static Expression Parse(string text) =>
        Expression.Parse(text, out var fault) ?? throw new InvalidOperationException($"{fault} {text}");

    public static string ValueOf(string text) => Parse(text).Evaluate(new CaseScope()).Text;

    public LogicValue Read(Reference reference) =>
        LogicValue.Of(LogicCases.Values.GetValueOrDefault(reference.ToString(), ""));
}
