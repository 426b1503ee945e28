using QorTrial.Application.Tables;
using QorTrial.Domain;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>Reads a REDCap data dictionary, with the headers of the download or of the API.</summary>
public static class DictionaryFile
{
    public static TableReader Open(Stream file, TableOptions options) =>
        new(
            file,
            options with
            {
                MendsStrayBytes = true,
            },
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
    public static List<Variable> Read(TableReader table) => Read(table, isForForms: false);

    /// <param name="isForForms">
    /// Takes a row with no type, or with the name of an earlier one. A form keeps each as an item, and names the loss.
    /// </param>
    internal static List<Variable> Read(TableReader table, bool isForForms)
    {
        var (name, form, type, label) = (
            table.Require("Variable / Field Name", "field_name"),
            table.Require("Form Name"),
            table.Require("Field Type"),
            table.Require("Field Label")
        );
        var choices = table.Require(
            "Choices, Calculations, OR Slider Labels",
            "select_choices_or_calculations",
            "Choices OR Calculations"
        );
        var (validation, identifier) = (
            table.Require("Text Validation Type OR Show Slider Number", "Text Validation Type"),
            table.Require("Identifier?")
        );
        var (min, max, branching) = (
            table.Find("Text Validation Min"),
            table.Find("Text Validation Max"),
            table.Find("Branching Logic (Show field only if...)", "branching_logic")
        );
        var (section, note) = (table.Find("Section Header"), table.Find("Field Note"));
        var (required, ranking, annotation) = (
            table.Find("Required Field?"),
            table.Find("Matrix Ranking?"),
            table.Find("Field Annotation", "Action Tags / Field Annotation", "Action Tags")
        );
        string Cell(int? column) =>
            column is { } given && !table[given].SequenceEqual("NA") ? table[given].ToString() : "";

        List<Variable> variables = [];
        var (seen, hasHeader) = (new HashSet<string>(), table.Faults.Count == 0);
        while (hasHeader && table.Read())
        {
            Array.ForEach(
                Array.FindAll<int?>(isForForms ? [name, form] : [name, form, type], column => Cell(column).Length == 0),
                column => table.Fault(column!.Value, "This is required.")
            );
            var variable = Variable.Of(
                new(
                    Cell(name),
                    Cell(form),
                    Cell(section),
                    Cell(type),
                    Cell(label),
                    Cell(choices),
                    Cell(note),
                    Cell(validation),
                    Cell(min),
                    Cell(max),
                    Cell(identifier),
                    Cell(branching),
                    Cell(required),
                    Cell(ranking),
                    Cell(annotation)
                )
            );
            if (variable.Name.Length > 0 && !seen.Add(variable.Name) && !isForForms)
            {
                table.Fault(name!.Value, $"The variable {Quote.Of(variable.Name)} is given twice.");
            }

            variables.Add(variable);
        }

        if (table.Faults.Count == 0 && variables.Count == 0)
        {
            table.Faults.Add(null, null, "The dictionary has no variables.");
        }

        var named = new HashSet<string>();
        return table.Faults.Count > 0
            ? []
            : variables.ConvertAll(variable =>
                named.Add(variable.Name) ? variable : variable with { Name = seen.Claim(variable.Name) }
            );
    }
}
