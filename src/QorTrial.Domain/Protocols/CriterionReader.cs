using QorTrial.Domain.Definitions;
using QorTrial.Domain.Forms.Reading;

namespace QorTrial.Domain.Protocols;

/// <summary>Reads an eligibility criterion, and checks that its field can meet it.</summary>
internal static class CriterionReader
{
    public static Criterion? Read(Section section, Names names, FieldReader fields, ExpressionReader expressions)
    {
        var id = names.Declare(section.Required("id"));
        var text = section.Required("text")?.Text(1000);
        var require = section.Optional("require");
        var named = require is null ? section.Required("field") : section.Optional("field");
        var (least, most, equals, oneOf) = (
            section.Optional("min"),
            section.Optional("max"),
            section.Optional("equals"),
            section.Optional("oneOf")
        );
        var limit = least ?? most;
        if (require is not null)
        {
            (named ?? limit ?? equals ?? oneOf)?.Fault("With 'require', the whole condition is in the expression.");
            return expressions.Read(require, form: "") is { } expression
                ? new Criterion(
                    id ?? "",
                    text ?? "",
                    expression.References is [var first, ..] ? first.Name : "",
                    null,
                    null,
                    []
                )
                {
                    Require = expression,
                }
                : null;
        }

        var field = fields.Refer(named);
        if (new[] { limit, equals, oneOf }.Count(condition => condition is not null) != 1)
        {
            section.Entry.Fault(
                "A criterion needs exactly one condition: limits ('min', 'max' or both), 'equals' or 'oneOf'."
            );
            return null;
        }

        var limits = LimitReader.Read(FieldType.Number, least, most);
        var (min, max) = (limits.Min?.Number, limits.Max?.Number);
        var entries = equals is null ? oneOf?.List(1, FormItemReader.MostOptions) ?? [] : [equals];
        if (field is null)
        {
            return null;
        }

        if (field.Type is not (FieldType.Integer or FieldType.Number))
        {
            limit?.Fault(
                $"'min' and 'max' need an integer or number field, and '{field.Name}' is not one. "
                    + "Use 'equals' or 'oneOf'."
            );
        }
        else if (
            min > field.Max
            || max < field.Min
            || (field.Type == FieldType.Integer && min is { } from && decimal.Ceiling(from) > max)
        )
        {
            limit?.Fault(
                $"Nobody can meet this criterion: no value that '{field.Name}' can hold is within its limits."
            );
        }

        return new Criterion(
            id ?? "",
            text ?? "",
            field.Name,
            min,
            max,
            [.. entries.Select(entry => ReadValue(entry, field)).OfType<FieldValue>()]
        );
    }

    private static FieldValue? ReadValue(Entry entry, Field field)
    {
        var value = field.Type switch
        {
            FieldType.Integer or FieldType.Number => entry.Number(-LimitReader.Largest, LimitReader.Largest)
                is { } number
                ? FieldValue.Of(number)
                : null,
            FieldType.Boolean => entry.Flag() is { } flag ? FieldValue.Of(flag) : null,
            _ => entry.Text() is { } text ? FieldValue.Of(text) : null,
        };
        if (value is not null && !entry.Faults.IsFull && field.FaultOf(value) is { } fault)
        {
            entry.Fault($"The field '{field.Name}' cannot hold this value. {fault}");
        }

        return value;
    }
}
