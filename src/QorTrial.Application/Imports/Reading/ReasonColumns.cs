using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using static QorTrial.Application.Tables.Cells;

namespace QorTrial.Application.Imports.Reading;

/// <summary>The columns <c>ITEM_missing</c> of one form, each of which says why its item is blank.</summary>
internal sealed class ReasonColumns
{
    private readonly ImportTable table;
    private readonly List<(Item Item, int Column)> columns = [];

    public ReasonColumns(ImportTable table, Instrument form)
    {
        this.table = table;

        // In a REDCap export, such a name is that of a variable.
        var ids = form.Items.Select(item => item.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var item in form.Items.Where(item => item.IsEntered && table.Settings.Kind != ImportKind.Redcap))
        {
            var name = $"{item.Id}_missing";
            if (table.Reader.FindExactly(ids.Contains(name) ? $"{name}_2" : name) is { } column)
            {
                columns.Add((item, table.Take(column, name)));
            }
        }

        Items = columns.Select(known => known.Item).ToHashSet();
    }

    /// <summary>Those that have such a column.</summary>
    public IReadOnlySet<Item> Items { get; }

    /// <summary>The current row's items, each with its reason's id. One that cannot be read is a fault.</summary>
    /// <param name="hasValue">Whether the row gives the item a value.</param>
    public IEnumerable<(Item Item, string Reason)> Read(Func<Item, bool> hasValue)
    {
        var reader = table.Reader;
        foreach (var (item, column) in columns.Where(known => !reader[known.Column].IsEmpty))
        {
            if (table.Reasons.Find(reader, column) is null && YesNoOf(reader[column]) is not null)
            {
                // An analyst's file often has a column of this name that only flags the blanks.
                reader.Notice(
                    $"Yes and no in the column {Quote.Of(reader.Header[column])} name no reason, and were ignored."
                );
            }
            else if (table.Reasons.Read(reader, column) is not { } reason)
            {
                continue;
            }
            else if (hasValue(item))
            {
                reader.Fault(column, $"{item.Id} has both a value and a reason for being missing. Give one of them.");
            }
            else
            {
                yield return (item, reason);
            }
        }
    }
}
