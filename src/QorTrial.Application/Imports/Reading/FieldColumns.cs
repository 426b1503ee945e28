using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Imports.Reading;

/// <summary>The columns that are named after the protocol's fields.</summary>
internal sealed class FieldColumns
{
    private readonly TableReader reader;
    private readonly List<(Field Field, int Column, Vocabulary Options)> columns = [];

    /// <param name="namesOf">Other ways in which the file may write an option.</param>
    public FieldColumns(ImportTable table, Func<string, IEnumerable<string>>? namesOf = null)
    {
        reader = table.Reader;
        foreach (
            var field in table
                .Study.Versions.Reverse()
                .SelectMany(protocol => protocol.Fields)
                .DistinctBy(field => field.Name)
        )
        {
            if (table.TakeOwn(field.Name) is { } column)
            {
                var names = field.Options.SelectMany(
                    option => namesOf?.Invoke(option) ?? [option],
                    (option, name) => (option, name)
                );
                columns.Add((field, column, new("option", names)));
            }
        }
    }

    /// <summary>The current row's, without the blanks.</summary>
    public List<(string Name, FieldValue Value)> Read()
    {
        List<(string, FieldValue)> values = [];
        foreach (var (field, column, options) in columns)
        {
            var value = field.Type switch
            {
                FieldType.Boolean => reader.YesNo(column) is { } flag ? FieldValue.Of(flag) : null,
                FieldType.Integer or FieldType.Number => reader.Number(column) is { } number
                    ? FieldValue.Of(decimal.IsInteger(number) ? decimal.Truncate(number) : number)
                    : null,
                FieldType.Date => TextOf(reader.Date(column)?.Iso()),
                FieldType.Choice => TextOf(options.Read(reader, column)),
                _ => TextOf(reader.Text(column)),
            };
            if (value is not null && field.FaultOf(value) is { } fault)
            {
                reader.Fault(column, fault);
            }
            else if (value is not null)
            {
                values.Add((field.Name, value));
            }
        }

        return values;
    }

    private static FieldValue? TextOf(string? text) => text is null ? null : FieldValue.Of(text);
}
