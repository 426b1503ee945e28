using QorTrial.Tables;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>One row of a data dictionary. Its label is plain text, and what the row leaves blank is "".</summary>
/// <param name="Choices">Or a calculation, or a slider's labels.</param>
public sealed record Variable(
    string Name,
    string Form,
    string Type,
    string Label,
    string Choices,
    string Validation,
    decimal? Min,
    decimal? Max,
    bool IsIdentifier,
    bool Branches,
    bool HasNotes
)
{
    /// <summary>True if a limit is given that is no number: a date, "today", another variable or a slip.</summary>
    internal bool HasOtherLimit { get; init; }

    /// <summary>The cells as they are written, from which a form's item is drafted.</summary>
    internal DictionaryRow Row { get; init; } = new();

    /// <summary>In display order.</summary>
    internal List<(string Code, string Label)> Options =>
        Type switch
        {
            "yesno" => [("1", "Yes"), ("0", "No")],
            "truefalse" => [("1", "True"), ("0", "False")],
            _ =>
            [
                .. Choices
                    .Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .Select(choice => choice.Split(',', 2, StringSplitOptions.TrimEntries))
                    .Select(parts => (parts[0], Markup.Plain(parts[^1]) is { Length: > 0 } label ? label : parts[0]))
                    .DistinctBy(option => option.Item1),
            ],
        };

    internal static Variable Of(DictionaryRow row)
    {
        static decimal? Limit(string cell) =>
            NumberText.Parse(cell, cell.Contains(',', StringComparison.Ordinal) ? ',' : '.');

        return new(
            row.Name.ToLowerInvariant(),
            row.Form.ToLowerInvariant(),
            row.Type.ToLowerInvariant(),
            Markup.Plain(row.Label),
            row.Choices,
            row.Validation.ToLowerInvariant(),
            Limit(row.Min),
            Limit(row.Max),
            DictionaryRow.IsYes(row.Identifier),
            row.Branching.Length > 0,
            (row.Section + row.Note).Length > 0
        )
        {
            HasOtherLimit = Array.Exists([row.Min, row.Max], cell => cell.Length > 0 && Limit(cell) is null),
            Row = row,
        };
    }
}

/// <summary>What the dictionary, or the project's XML, says of one variable. What it leaves blank is "".</summary>
internal sealed record DictionaryRow(
    string Name = "",
    string Form = "",
    string Section = "",
    string Type = "",
    string Label = "",
    string Choices = "",
    string Note = "",
    string Validation = "",
    string Min = "",
    string Max = "",
    string Identifier = "",
    string Branching = "",
    string Required = "",
    string Ranking = "",
    string Annotation = ""
)
{
    public static bool IsYes(string cell) => cell.ToLowerInvariant() is not ("" or "n" or "no" or "0" or "false");
}
