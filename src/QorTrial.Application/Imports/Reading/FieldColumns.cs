using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Imports.Reading;

/// <summary>The columns that are named after the protocol's fields.</summary>
internal sealed class FieldColumns
{
    private readonly ImportTable table;
    private readonly TableReader reader;
    private readonly List<(Field Field, int Column, Vocabulary Labels, Vocabulary Codes)> columns = [];

    /// <param name="partsOf">
    /// The label and the code by which the file may also write an option; null if it has none.
    /// </param>
    public FieldColumns(ImportTable table, Func<string, (string Label, string Code)?>? partsOf = null)
    {
        (this.table, reader) = (table, table.Reader);
        foreach (
            var field in table
                .Study.Versions.Reverse()
                .SelectMany(protocol => protocol.Fields)
                .DistinctBy(field => field.Name)
        )
        {
            if (table.TakeOwn(field.Name) is { } column)
            {
                var options = field.Options.Select(option => (Id: option, Parts: partsOf?.Invoke(option))).ToList();
                columns.Add(
                    (
                        field,
                        column,
                        new("option", options.Select(option => (option.Id, option.Parts?.Label ?? option.Id))),
                        new(
                            "option",
                            options
                                .Where(option => option.Parts is not null)
                                .Select(option => (option.Id, option.Parts!.Value.Code))
                        )
                    )
                );
            }
        }
    }

    /// <summary>By the field's name.</summary>
    public IEnumerable<(string Name, int Column)> Columns => columns.Select(found => (found.Field.Name, found.Column));

    /// <summary>The current row's, without the blanks.</summary>
    public List<(string Name, FieldValue Value)> Read()
    {
        List<(string, FieldValue)> values = [];
        foreach (var (field, column, labels, codes) in columns)
        {
            var value = field.Type switch
            {
                FieldType.Boolean => reader.YesNo(column) is { } flag ? FieldValue.Of(flag) : null,
                FieldType.Integer or FieldType.Number => reader.Number(column) is { } number
                    ? FieldValue.Of(decimal.IsInteger(number) ? decimal.Truncate(number) : number)
                    : null,
                FieldType.Date => TextOf(reader.Date(column)?.Iso()),
                FieldType.Choice => TextOf(ReadChoice(column, labels, codes)),
                _ => TextOf(table.ReadText(column)),
            };
            if (value is not null && field.FaultOf(value) is { } fault)
            {
                reader.Fault(column, fault + Cells.MissingCodeHint(reader[column]));
            }
            else if (value is not null)
            {
                values.Add((field.Name, value));
                if (value.Number is { } taken)
                {
                    reader.Warnings.Watch(column, taken);
                }
            }
        }

        return values;
    }

    private static FieldValue? TextOf(string? text) => text is null ? null : FieldValue.Of(text);

    private string? ReadChoice(int column, Vocabulary labels, Vocabulary codes)
    {
        if (reader.IsMissing(column))
        {
            return null;
        }

        var byCode =
            codes.Ids.Count > 0 && reader.Options.Values != ValueKind.Labels ? codes.Find(reader[column]) : null;
        var byLabel = byCode is null ? null : labels.Find(reader.Shown(column));
        if (byCode is null || (byLabel is not null && reader.LabelOf(column) is not null))
        {
            return labels.Read(reader, column, mayBeMissing: true);
        }

        if (byLabel is not null && byLabel != byCode && reader.Options.Values is null)
        {
            reader.Warnings.HasTwoReadings(column, Quote.Of(byCode), Quote.Of(byLabel));
        }

        return byCode;
    }
}
