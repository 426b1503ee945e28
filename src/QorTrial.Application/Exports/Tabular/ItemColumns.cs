using QorTrial.Application.Exports.Source;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>How items and the reasons for their blanks stand in any table.</summary>
internal static class ItemColumns
{
    public static readonly Column Missing = new(
        "missing",
        "Why values are blank, as in: height=not-done; weight=refused"
    )
    {
        Type = "reasons",
    };

    /// <summary>One column, or one for each box.</summary>
    public static IEnumerable<Column> Of(ExportedItem item)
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

    /// <summary>The boxes of a blank item are blank, and those of "none of these" are all 0.</summary>
    /// <param name="flag">How the table spells a boolean.</param>
    public static Cell CellOf(Column column, Submission form, Func<bool, Cell> flag) =>
        column.Item!.ValueIn(form) switch
        {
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

    public static Cell ReasonsOf(ExportedForm definition, Submission form) =>
        string.Join("; ", definition.ReasonsIn(form).Select(blank => $"{blank.Item.Id}={blank.Reason}"));
}
