using System.Net;
using System.Text.RegularExpressions;
using QorTrial.Application.Tables;
using QorTrial.Domain;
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
                    .Select(parts =>
                        (parts[0], DictionaryFile.Plain(parts[^1]) is { Length: > 0 } label ? label : parts[0])
                    )
                    .DistinctBy(option => option.Item1),
            ],
        };
}

/// <summary>Reads a REDCap data dictionary, with the headers of the download or of the API.</summary>
public static partial class DictionaryFile
{
    public static TableReader Open(Stream file, TableOptions options) =>
        new(
            file,
            options,
            TableLimits.Upload with
            {
                Rows = 50_000,
            },
            "Variable / Field Name",
            "field_name",
            "Form Name",
            "Field Type",
            "Field Label"
        );

    /// <summary>The first is the record's id. Empty, with faults in the table, if any row cannot be read.</summary>
    public static List<Variable> Read(TableReader table)
    {
        var (name, form, type, label) = (
            table.Require("Variable / Field Name", "field_name"),
            table.Require("Form Name"),
            table.Require("Field Type"),
            table.Require("Field Label")
        );
        var choices = table.Require("Choices, Calculations, OR Slider Labels", "select_choices_or_calculations");
        var (validation, identifier) = (
            table.Require("Text Validation Type OR Show Slider Number"),
            table.Require("Identifier?")
        );
        var (min, max, branching) = (
            table.Find("Text Validation Min"),
            table.Find("Text Validation Max"),
            table.Find("Branching Logic (Show field only if...)", "branching_logic")
        );
        var (section, note) = (table.Find("Section Header"), table.Find("Field Note"));
        string Cell(int? column) =>
            column is { } given && !table[given].SequenceEqual("NA") ? table[given].ToString() : "";

        decimal? Limit(int? column) =>
            NumberText.Parse(Cell(column), Cell(column).Contains(',', StringComparison.Ordinal) ? ',' : '.');

        List<Variable> variables = [];
        var (seen, hasHeader) = (new HashSet<string>(), table.Faults.Count == 0);
        while (hasHeader && table.Read())
        {
            Array.ForEach(Array.FindAll([name, form, type], column => Cell(column).Length == 0), column =>
                table.Fault(column!.Value, "This is required.")
            );
            var variable = new Variable(
                Cell(name).ToLowerInvariant(),
                Cell(form).ToLowerInvariant(),
                Cell(type).ToLowerInvariant(),
                Plain(Cell(label)),
                Cell(choices),
                Cell(validation).ToLowerInvariant(),
                Limit(min),
                Limit(max),
                Cell(identifier).ToLowerInvariant() is not ("" or "n" or "no" or "0" or "false"),
                Cell(branching).Length > 0,
                (Cell(section) + Cell(note)).Length > 0
            )
            {
                HasOtherLimit = Array.Exists([min, max], column => Cell(column).Length > 0 && Limit(column) is null),
            };
            if (variable.Name.Length > 0 && !seen.Add(variable.Name))
            {
                table.Fault(name!.Value, $"The variable {Quote.Of(variable.Name)} is given twice.");
            }

            variables.Add(variable);
        }

        if (table.Faults.Count == 0 && variables.Count == 0)
        {
            table.Faults.Add(null, null, "The dictionary has no variables.");
        }

        return table.Faults.Count == 0 ? variables : [];
    }

    /// <summary>REDCap's labels may be HTML.</summary>
    internal static string Plain(string text) =>
        Spaces()
            .Replace(WebUtility.HtmlDecode(Tag().Replace(text, tag => tag.Groups["inline"].Success ? "" : " ")), " ")
            .Trim();

    [GeneratedRegex(
        @"</?((?<inline>b|i|u|em|strong|span|font|sub|sup|a)|[a-z][a-z0-9]*)(\s[^<>]*|/)?>",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Tag();

    [GeneratedRegex(@"[\s\p{Cc}\uFEFF\uFFFE\uFFFF]+")]
    private static partial Regex Spaces();
}
