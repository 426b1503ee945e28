using QorTrial.Application.Exports.Source;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>How items and the reasons for their blanks stand in any table.</summary>
internal static class ItemColumns
{
    /// <summary>
    /// The columns of all its items, and then those of the reasons that the export has for their blanks.
    /// </summary>
    public static List<Column> Of(ExportedForm form, IReadOnlySet<(string Form, string Item)> explained) =>
        [
            .. form.Items.SelectMany(Of),
            .. form
                .Items.Where(item => explained.Contains((form.Id, item.Id)))
                .Select(item => new Column(item.ReasonName, $"Why {item.Id} is blank")
                {
                    Item = item,
                    IsReason = true,
                    Type = "missing",
                }),
        ];

    /// <summary>The boxes of a blank item are blank, and those of "none of these" are all 0.</summary>
    /// <param name="flag">How the table spells a boolean.</param>
    public static Cell CellOf(Column column, Submission form, Func<bool, Cell> flag) =>
        column.Item!.ValueIn(form) switch
        {
            _ when column.IsReason => new(form.Missing.GetValueOrDefault(column.Item.Id), null, null),
            null => default,
            var value when column.Box is { } box => Digit(value.Codes?.Contains(box.Code)),
            { Flag: { } isSet } => flag(isSet),
            { Text: { } code } when column.Item.Type == FieldType.Choice => Cell.Code(code),
            { Text: { } text } when column.Item.Type == FieldType.Date && Dates.Parse(text) is { } date => new(
                null,
                null,
                date
            ),
            var value => new(value.Text, value.Number, null),
        };

    public static Cell Digit(bool? flag) => Cell.Count(flag is { } isSet ? Convert.ToInt32(isSet) : null);

    /// <summary>One column, or one for each box.</summary>
    private static IEnumerable<Column> Of(ExportedItem item)
    {
        if (item.Type != FieldType.Choices)
        {
            yield return new(item.Id) { Item = item, Type = ExportText.TypeOf(item) };
        }

        foreach (var box in item.Boxes)
        {
            yield return new(item.NameOf(box))
            {
                Item = item,
                Box = box,
                Type = "box",
            };
        }
    }
}
