using System.Diagnostics.CodeAnalysis;

namespace QorTrial.Domain.Protocols;

[SuppressMessage("Naming", "CA1720", Justification = "These are the words of the protocol file.")]
public enum FieldType
{
    Integer,
    Number,
    Boolean,
    Choice,
    Date,
    Text,
}

/// <summary>
/// A typed fact about a participant. <paramref name="Min"/> and <paramref name="Max"/> are inclusive.
/// </summary>
public sealed record Field(
    string Name,
    FieldType Type,
    decimal? Min,
    decimal? Max,
    string? Unit,
    IReadOnlyList<string> Options
)
{
    /// <summary>Why the field cannot hold this value, or null if it can.</summary>
    public string? FaultOf(FieldValue value) =>
        Type switch
        {
            FieldType.Integer when value.Number is not { } number || !decimal.IsInteger(number) =>
                $"Expected a whole number, not {value}.",
            FieldType.Number when value.Number is null => $"Expected a number, not {value}.",
            FieldType.Integer or FieldType.Number when value.Number < Min =>
                $"{value} is below the least possible value, {Min}.",
            FieldType.Integer or FieldType.Number when value.Number > Max =>
                $"{value} is above the greatest possible value, {Max}.",
            FieldType.Boolean when value.Flag is null => $"Expected true or false, not {value}.",
            FieldType.Choice when value.Text is null || !Options.Contains(value.Text) =>
                $"Expected one of {string.Join(", ", Options)}, not {value}.",
            FieldType.Date when value.Text is null || Dates.Parse(value.Text) is null =>
                $"Expected {Dates.Expected}, not {value}.",
            FieldType.Text when value.Text is null => $"Expected text, not {value}.",
            _ => null,
        };
}
