using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;

namespace QorTrial.Tables.Values;

/// <summary>A <c>choices</c> item as a column for each box: <c>item___code</c>.</summary>
internal sealed class TickColumns : IValueSource
{
    private readonly TableReader table;
    private readonly Item item;
    private readonly List<(int Column, Option? Option)> boxes = [];

    /// <param name="columns">Those whose names begin with the item's id and three underscores.</param>
    public TickColumns(TableReader table, IEnumerable<int> columns, Item item)
    {
        (this.table, this.item) = (table, item);

        // Exports write a code's signs as underscores, unless two codes would then share a name.
        var byName = new Dictionary<string, Option>(StringComparer.OrdinalIgnoreCase);
        foreach (var option in item.Options)
        {
            byName.TryAdd(MissingCodes.BoxName(item.Id, option.Code), option);
            byName[MissingCodes.BoxName(item.Id, "") + option.Code] = option;
        }

        foreach (var column in columns)
        {
            // Finding the column again reports a second one of that name.
            if (table.Find(table.Header[column]) == column)
            {
                boxes.Add((column, byName.GetValueOrDefault(table.Header[column])));
            }

            if (item.IsIdentifying)
            {
                table.Conceal(column, "Expected 1 for a ticked option of the item, or 0.");
            }
        }
    }

    public CellValue Read()
    {
        var (ticked, isAnswered, missing) = (new List<string>(), false, (CellValue?)null);
        foreach (var (column, option) in boxes.Where(box => !table[box.Column].IsEmpty))
        {
            var isTicked = IsTicked(column, option);
            isAnswered |= isTicked is not null;
            if (isTicked is null)
            {
                missing = Unreadable(column) ?? missing;
            }
            else if (isTicked.Value && option is not null)
            {
                ticked.Add(option.Code);
            }
            else if (isTicked.Value)
            {
                missing = OfNoOption(column);
            }
        }

        return ticked.Count > 0
            ? new(item.Tidy(FieldValue.OfCodes(ticked)))
            : missing ?? (isAnswered ? CellValue.Unticked : default);
    }

    /// <summary>A ticked box may also hold a cross, or its option's label or code.</summary>
    private bool? IsTicked(int column, Option? option)
    {
        var text = table[column];
        return (option?.Label is { } label && text.Equals(label, StringComparison.OrdinalIgnoreCase) && text is not "0")
            ? true
            : Cells.YesNoOf(table.LabelOf(column))
                ?? Cells.YesNoOf(text)
                ?? (
                    text is "x" or "X" or "✓" or "✔" || text.Equals(option?.Code, StringComparison.Ordinal)
                        ? true
                        : null
                );
    }

    /// <summary>Null for a blank, and after recording a fault.</summary>
    private CellValue? Unreadable(int column)
    {
        if (table.MissingReasonOf(column) is { } reason)
        {
            return new(null, reason);
        }

        table.YesNo(column);
        return null;
    }

    private CellValue OfNoOption(int column)
    {
        if (!table.Options.Missing.HasBox(item.Id, table.Header[column], out var reason))
        {
            table.Fault(
                column,
                $"This box is ticked, and {Quote.Of(item.Id)} has no such option. Add the option to the protocol, "
                    + "or if it stands for no value, name its code in the option 'missing'."
            );
        }

        return new(null, reason);
    }
}
