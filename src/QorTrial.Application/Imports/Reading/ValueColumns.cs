using QorTrial.Application.Imports.Rows;
using QorTrial.Application.Tables;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Tables;
using QorTrial.Tables.Values;

namespace QorTrial.Application.Imports.Reading;

/// <summary>The columns of a form's items, or of the participant's fields. An item may have none.</summary>
internal sealed class ValueColumns : IItemColumns
{
    private readonly TableReader reader;
    private readonly ColumnMap map;
    private readonly List<(Item Item, int? Column, IValueSource Source)> entered = [];
    private readonly List<(Item Item, int Column)> calculated = [];
    private readonly List<(Item Item, int Column)> found = [];
    private readonly Item[] items;
    private readonly ReasonColumns reasons;

    /// <param name="columnOf">Finds an item's own column. Boxes are found by the item's id.</param>
    /// <param name="map">For its codes of a blank.</param>
    /// <param name="written">An option as the file writes it, where that is not as the protocol has it.</param>
    public ValueColumns(
        ImportTable table,
        WordedInstrument worded,
        Func<Item, int?> columnOf,
        ColumnMap? map = null,
        Func<Option, Option>? written = null
    )
    {
        var form = worded.Instrument;
        (reader, reasons, Instrument, this.map) = (table.Reader, new(table, form), form, map ?? ColumnMap.None);
        var ids = form.Items.Select(item => item.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var item in form.Items.Where(item => item.Type != FieldType.Display))
        {
            List<int> boxes =
                item.Type == FieldType.Choices
                    ? [.. table.BoxesOf(item.Id).Where(box => !ids.Contains(reader.Header[box]))]
                    : [];
            var column = boxes.Count > 0 ? null : columnOf(item);
            found.AddRange(boxes.Select(box => (item, table.Take(box, reader.Header[box]))));
            found.AddRange(column is { } own ? [(item, table.Take(own, item.Id))] : []);
            if (!item.IsEntered)
            {
                calculated.AddRange(item.IsCalculated && column is { } result ? [(item, result)] : []);
            }
            else if (boxes.Count > 0)
            {
                entered.Add((item, null, new TickColumns(reader, boxes, item)));
            }
            else if (column is { } given)
            {
                var translated = worded.Translations.SelectMany(words => words.Form.FindItem(item.Id)!.Options);
                entered.Add((item, given, new ValueColumn(reader, given, item, translated, written)));
            }
        }

        items = [.. entered.Select(known => known.Item)];
    }

    public Instrument Instrument { get; }

    /// <summary>The columns of values, each with its item.</summary>
    public IReadOnlyList<(Item Item, int Column)> Found => found;

    public IEnumerable<int> Columns => found.Select(known => known.Column);

    /// <summary>The items that someone fills in, and that the file has no column for.</summary>
    public IEnumerable<Item> Absent =>
        Instrument
            .Items.Where(item => item is { IsEntered: true, IsRetired: false })
            .Except(found.Select(known => known.Item));

    /// <summary>Each field as the newest protocol version that has it defines it.</summary>
    public static ValueColumns OfFields(ImportTable table, Func<Option, Option>? written = null)
    {
        var fields = table
            .Study.Versions.Reverse()
            .SelectMany(protocol => protocol.Fields)
            .DistinctBy(field => field.Name);
        var form = Instrument.Form(
            "",
            "Fields",
            [.. fields.Select(field => field.Item)],
            isLog: false,
            isForParticipants: false,
            []
        );
        return new(table, new(form, [], []), item => table.TakeOwn(item.Id), written: written);
    }

    /// <inheritdoc cref="IItemColumns.Read"/>
    public RowValues Read()
    {
        Dictionary<string, CellValue> cells = [];
        foreach (var (item, column, source) in entered)
        {
            var isBlank = map != ColumnMap.None && column is { } own && MeansBlank(reader[own]);
            if (!isBlank && source.Read() is var cell && cell != default)
            {
                cells[item.Id] = cell;
            }
        }

        List<Item> explained = [];
        foreach (
            var (item, reason) in reasons.Read(item =>
                cells.GetValueOrDefault(item.Id) is { Value: not null, IsUnticked: false }
            )
        )
        {
            cells[item.Id] = new(null, reason);
            explained.Add(item);
        }

        return new(
            explained.Count == 0 ? items : [.. items.Union(explained)],
            cells,
            [
                .. calculated
                    .Where(known => !reader.IsBlank(known.Column))
                    .Select(known => (known.Item, reader[known.Column].ToString())),
            ],
            reasons.Items
        );
    }

    IRowContent IItemColumns.Read() => Read();

    private bool MeansBlank(ReadOnlySpan<char> text) =>
        map.MeansBlank(text) || (NumberText.ParseWithEitherMark(text) is { } number && map.MeansBlank(number));
}
