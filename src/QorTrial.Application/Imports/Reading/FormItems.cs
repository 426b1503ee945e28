using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Tables;

namespace QorTrial.Application.Imports.Reading;

/// <summary>Finds the columns of a questionnaire's or a form's items in a table of answers.</summary>
/// <param name="reserved">The columns that have another use, such as the participant's id.</param>
/// <param name="isShared">True if the table has rows of several instruments.</param>
internal sealed class FormItems(ImportTable table, IReadOnlySet<int> reserved, bool isShared)
{
    private readonly TableReader reader = table.Reader;

    /// <summary>Null, after recording a fault or refusing the import, if the table does not fit.</summary>
    public IItemColumns? Find(WordedInstrument worded, ColumnMap map) =>
        worded.Instrument.IsForm ? OfForm(worded, map) : OfQuestionnaire(worded, map);

    private AnswerColumns? OfQuestionnaire(WordedInstrument worded, ColumnMap map)
    {
        var columns = ItemColumns.Match(reader, worded.Instrument, map, isShared);
        foreach (var (item, column) in worded.Instrument.Items.Zip(columns).Where(pair => pair.Second >= 0))
        {
            table.Take(column, item.Id);
        }

        return worded.Instrument.Items.Zip(columns).Any(pair => pair.Second < 0 && !map.RuleOf(pair.First).Absent)
            ? null
            : new(table, worded, columns, map);
    }

    private ValueColumns? OfForm(WordedInstrument worded, ColumnMap map)
    {
        var form = worded.Instrument;
        if (form.Items.Any(item => map.RuleOf(item) is { Shift: not 0 } or { Reversed: true }))
        {
            table.Refuse(Refusal.Invalid("map", $"{form.Id} is a form, whose codes a map cannot shift or reverse."));
            return null;
        }

        // An export numbers columns in order. Of the items site and site_2, it makes site_2 and site_2_2 or else
        // site_3 and site_2.
        bool IsNumbered(string name) =>
            form.FindItem(name) is not null && reader.FindExactly(name) is { } column && reserved.Contains(column);
        int NumberOf(string name) =>
            form.FindItem($"{name}_2") is not null && reader.FindExactly($"{name}_2_2") is null ? 3 : 2;

        // Another spelling, such as Per day for per_day, counts only where it can be no other item.
        var byKey = form.Items.ToLookup(item => TableReader.KeyOf(item.Id));
        int? Named(Item item, string name) =>
            (byKey[TableReader.KeyOf(item.Id)].Count() > 1 ? reader.FindExactly(name) : reader.Find(name)) switch
            {
                { } column when reserved.Contains(column) => reader.FindExactly($"{name}_{NumberOf(name)}"),
                { } when name is [.. var stem, '_', '2'] && IsNumbered(stem) && NumberOf(stem) == 2 =>
                    reader.FindExactly($"{name}_2"),
                var column => column,
            };

        var items = new ValueColumns(
            table,
            worded,
            item =>
                map.RuleOf(item) switch
                {
                    { Absent: true } => null,
                    { Column: { } name } => reader.Require(name),
                    _ => Named(item, map.Prefix + item.Id),
                },
            map
        );
        if (items.Found.Count == 0 && items.Absent.FirstOrDefault() is { } first)
        {
            reader.Faults.Add(
                reader.HeaderRow,
                null,
                $"There is no column for any item of {form.Id}, such as {first.Id}. A map can give other names. "
                    + reader.DescribeHeader()
            );
            return null;
        }

        table.NoticeAbsent(items.Absent.Where(item => !map.RuleOf(item).Absent));
        return items;
    }
}
