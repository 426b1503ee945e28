using QorTrial.Application.Imports.Reading;
using QorTrial.Application.Imports.Rows;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Tables;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// The check boxes of a REDCap export. REDCap writes 0 for every box of a form that nobody has opened, just as for a
/// box that somebody left empty, so a 0 is a "no" only if the form shows some other sign of use.
/// </summary>
internal sealed class BoxColumns
{
    private readonly TableReader reader;

    /// <summary>The forms that have check boxes among the participant's fields.</summary>
    private readonly List<(int? Status, HashSet<string> Fields)> forms = [];
    private readonly Instrument fieldForm;

    /// <summary>Boxes that the protocol lacks, of variables that it has.</summary>
    private readonly List<int> unknown;

    /// <summary>Make this after every other column has been taken.</summary>
    /// <param name="enrolled">
    /// The date of enrollment is no sign of use: it may have been filled in for the import.
    /// </param>
    public BoxColumns(ImportTable table, ValueColumns fields, int? enrolled)
    {
        (reader, fieldForm) = (table.Reader, fields.Instrument);

        // An export has each form's columns together, and ends them with the form's status.
        var known = fields.Columns.ToHashSet();
        var statuses = Enumerable
            .Range(0, reader.Header.Count)
            .Where(column =>
                reader.Header[column].EndsWith("_complete", StringComparison.OrdinalIgnoreCase)
                && !known.Contains(column)
            )
            .Cast<int?>()
            .ToList();
        foreach (
            var form in fields
                .Found.Where(field => field.Column != enrolled)
                .GroupBy(field => statuses.Find(status => status > field.Column), field => field.Item)
                .Where(form => form.Any(item => item.Type == FieldType.Choices || IsBox(item.Id)))
        )
        {
            forms.Add((form.Key, [.. form.Select(item => item.Id)]));
        }

        var boxes = Enumerable.Range(0, reader.Header.Count).Where(column => IsBox(reader.Header[column])).ToList();
        unknown =
        [
            .. boxes
                .GroupBy(column => MissingCodes.VariableOfBox(reader.Header[column]))
                .Where(variable => variable.Any(table.IsTaken))
                .SelectMany(variable => variable.Where(column => !table.IsTaken(column))),
        ];
    }

    public static bool IsBox(string name) => MissingCodes.VariableOfBox(name) is not null;

    /// <summary>True if the form is unverified or complete. One that nobody has opened is incomplete.</summary>
    public static bool IsSaved(TableReader reader, int? status) =>
        status is { } column
        && !Cells.SaysBlank(reader[column])
        && reader[column] is not ("0" or "0.0" or "0,0")
        && !reader[column].Equals("Incomplete", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Boxes that are all unticked are no answer where the item has a box for "none", or where REDCap requires a tick.
    /// </summary>
    public static RowValues WithoutUnanswered(RowValues values, Instrument form) =>
        values.Where(id =>
            !values.Cells[id].IsUnticked
            || (form.FindItem(id) is { IsRequired: false } item && !item.Options.Any(option => option.Alone))
        );

    /// <summary>The current row's fields, without the boxes of the forms that nobody has opened.</summary>
    public RowValues WithoutUnopened(RowValues values)
    {
        foreach (var (status, fields) in forms)
        {
            if (
                !IsSaved(reader, status)
                && values
                    .Cells.Where(cell => fields.Contains(cell.Key))
                    .All(cell => cell.Value.IsUnticked || (IsBox(cell.Key) && cell.Value.Value?.Flag == false))
            )
            {
                values = values.Where(name => !fields.Contains(name));
            }
        }

        return WithoutUnanswered(values, fieldForm);
    }

    /// <summary>
    /// Such a box often stands for a missing-value code, and its neighbours then say "no" for "unknown".
    /// </summary>
    public void WarnOfUnknown()
    {
        foreach (var column in unknown.FindAll(column => Cells.YesNoOf(reader[column]) == true))
        {
            unknown.Remove(column);
            reader.Warn(
                $"Row {reader.Row} is the first to tick {Quote.Of(reader.Header[column])}, which the protocol lacks. "
                    + "If that box stands for no value, name its code in the option 'missing'."
            );
        }
    }
}
