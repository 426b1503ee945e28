using System.CommandLine;
using System.CommandLine.Parsing;
using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Logic;
using QorTrial.Tables;

namespace QorTrial.Commands;

/// <summary><c>logic EXPRESSION [NAME=VALUE]…</c>: tries out a formula or a condition of a form.</summary>
internal static class LogicCommand
{
    public static Command Create()
    {
        var expression = new Argument<string>("EXPRESSION")
        {
            Description = "A formula or a condition, such as '[weight] / [height] ^ 2'.",
        };
        var values = new Argument<Dictionary<string, string>>("NAME=VALUE")
        {
            Description = "The items' values as in a REDCap export: weight=70,5 or, for a box, symptoms___n=1.",
            Arity = ArgumentArity.ZeroOrMore,
            CustomParser = ReadValues,
        };
        var command = new Command("logic", "Print the value of a form's expression, with no server.")
        {
            expression,
            values,
        };
        command.SetAction(result =>
        {
            var parsed = Expression.Parse(result.GetRequiredValue(expression), out var fault)
                ?? throw new CommandException(fault!);
            var scope = new GivenValues(result.GetValue(values) ?? [], LocalDateTime.FromDateTime(DateTime.Now));
            result.InvocationConfiguration.Output.WriteLine(parsed.Evaluate(scope).Text);
        });
        return command;
    }

    private static Dictionary<string, string> ReadValues(ArgumentResult result)
    {
        var values = new Dictionary<string, string>();
        foreach (var token in result.Tokens)
        {
            if (token.Value.Split('=', 2) is not [{ Length: > 0 } name, var value])
            {
                result.AddError(
                    $"Expected NAME=VALUE, not {Quote.Of(token.Value)}. Put an expression with spaces in quotes."
                );
            }
            else if (!values.TryAdd(name, value))
            {
                result.AddError($"{Quote.Of(name)} is given twice.");
            }
        }

        return values;
    }

    private sealed class GivenValues(Dictionary<string, string> values, LocalDateTime now) : ILogicScope
    {
        public LocalDateTime Now => now;

        // The name in its brackets comes first, so that an item can have another value at another visit.
        public LogicValue Read(Reference reference)
        {
            var given = values.GetValueOrDefault(reference.ToString());
            if (reference.Code is not { } code)
            {
                return ValueOf(given ?? values.GetValueOrDefault(reference.Name, ""));
            }

            given ??= values.GetValueOrDefault(MissingCodes.BoxName(reference.Name, code))
                ?? values.GetValueOrDefault($"{reference.Name}___{code}");

            // An item with a single choice has no boxes, and its column holds the chosen code.
            return LogicValue.Of(
                given is null
                    ? code.Equals(values.GetValueOrDefault(reference.Name), StringComparison.OrdinalIgnoreCase)
                    : LogicValue.Of(given).IsTrue
            );
        }

        // A number with decimals is printed with a point. Digits alone may be a code such as 01, and stay as they are.
        private static LogicValue ValueOf(string text) =>
            text.AsSpan().ContainsAny('.', ',') && LogicValue.Of(text).Number is { } number
                ? LogicValue.Of(number)
                : LogicValue.Of(text);
    }
}
