using QorTrial.Domain;
using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Participants;

/// <summary>A protocol's fields on their way into a form and out of it.</summary>
internal static class ProtocolFields
{
    public static string NameOf(Field field) => $"fields.{field.Name}";

    public static Dictionary<string, FieldValue?> Read(FormInput form, IEnumerable<Field> fields) =>
        fields.ToDictionary(
            field => field.Name,
            field =>
                field.Type switch
                {
                    FieldType.Integer or FieldType.Number => form.Number(NameOf(field)) is { } number
                        ? FieldValue.Of(number)
                        : null,
                    _ => form.Text(NameOf(field)) switch
                    {
                        null => null,
                        var flag and ("true" or "false") when field.Type == FieldType.Boolean => FieldValue.Of(
                            flag == "true"
                        ),
                        var text => FieldValue.Of(text),
                    },
                }
        );

    /// <summary>As an input holds it.</summary>
    public static string? Typed(FieldValue? value) => value?.Text ?? value?.ToString();

    public static string Shown(Field? field, FieldValue value) =>
        value switch
        {
            { Flag: { } flag } => flag ? "Yes" : "No",
            { Text: { } text } => field?.Type switch
            {
                FieldType.Date => Words.Date(Dates.Parse(text)) ?? text,
                FieldType.Choice => Words.Label(text),
                _ => text,
            },
            _ => $"{Words.Exact(value.Number)} {field?.Unit}".TrimEnd(),
        };
}
