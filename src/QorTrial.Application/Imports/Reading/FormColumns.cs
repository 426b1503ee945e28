using QorTrial.Application.Imports.Rows;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Tables;

namespace QorTrial.Application.Imports.Reading;

/// <summary>A table of forms, one a row. With an instrument column, its instruments share the item columns.</summary>
internal sealed class FormColumns : IImportColumns
{
    public static readonly string[] Names = ["participant", "id", "site", "visit", "instrument", "completedAt"];

    private readonly ImportTable table;
    private readonly TableReader reader;
    private readonly int? id,
        site,
        visit,
        instrument,
        completed,
        seconds,
        missed,
        repeat,
        afterWithdrawal,
        reason;
    private readonly Vocabulary instruments;
    private readonly string? chosen;

    /// <summary>
    /// Columns that are named after an item of any of the study's instruments. Empty without an instrument column.
    /// </summary>
    private readonly List<int> shared = [];

    /// <summary>Null for an instrument whose columns were not all found.</summary>
    private readonly Dictionary<string, Items?> items = [];

    public FormColumns(ImportTable table)
    {
        (this.table, reader) = (table, table.Reader);
        (id, visit) = (table.Require(RowOrigin.IdColumn, "participantId", "id"), table.Require("visit"));
        (completed, site, instrument) = (
            table.Require("completedAt", "completedOn"),
            table.Take("site"),
            table.Take("instrument")
        );
        (seconds, missed, repeat) = (
            table.Take("secondsToComplete"),
            table.Take("missedReason"),
            table.Take("repeatReason")
        );
        afterWithdrawal = table.Take("afterWithdrawal");
        instruments = new(
            "instrument",
            table.Instruments.Select(known => (known.Instrument.Id, known.Instrument.Title))
        );
        var keys = table
            .Instruments.SelectMany(known => known.Instrument.Items)
            .Select(item => TableReader.KeyOf(item.Id))
            .ToHashSet();
        reason = keys.Contains("reason") ? null : table.Take("reason");
        if (table.Settings.Instrument is { } named && (chosen = instruments.Find(named)) is null)
        {
            table.Refuse(instruments.Unknown(named));
        }
        else if (instrument is not null)
        {
            shared.AddRange(
                reader
                    .Header.Index()
                    .Where(column => keys.Contains(TableReader.KeyOf(column.Item)))
                    .Select(column => table.Take(column.Index, column.Item))
            );
        }
        else if ((chosen ??= instruments.Ids is [var only] ? only : null) is not null)
        {
            ItemsOf(chosen!);
        }
        else
        {
            table.Refuse(
                Refusal.Invalid(
                    "instrument",
                    $"The file has no instrument column, so name the instrument: {string.Join(", ", instruments.Ids)}."
                )
            );
        }
    }

    public void ReadRow()
    {
        var named = instrument is null ? chosen : Required(instruments.Read(reader, instrument), instrument);
        if (named is not null && chosen is not null && named != chosen)
        {
            table.Remark($"left out, since the instrument is not {chosen}.");
            return;
        }

        var (participant, visitId, at) = (
            table.ReadId(id!.Value),
            Required(table.Visits.Read(reader, visit), visit),
            table.Sites.Read(reader, site)
        );
        var (time, found) = (reader.Moment(completed!.Value), named is null ? null : ItemsOf(named));

        // A program that writes NA for a blank does so in every cell, so beside an empty one N/A is somebody's reason.
        var missedReason =
            missed is { } why && reader[completed.Value].IsEmpty ? table.ReadText(why) : table.ReadWords(missed);
        if (found is null)
        {
            return;
        }

        found.Cells.Read(found.Answers);
        foreach (var column in found.Foreign.Where(column => !reader.IsBlank(column)))
        {
            reader.Fault(column, $"{named} has no such item, so this must be blank.");
        }

        if (missedReason is null)
        {
            Required(time, completed);
        }
        else if (Array.Exists(found.Answers, answer => answer is not null))
        {
            reader.Fault(missed!.Value, "A form that has answers was not missed. Remove the reason, or the answers.");
            return;
        }

        var row = new FormRow(reader.Row, participant ?? "", visitId ?? "", found.Instrument, time, new(found.Answers))
        {
            Site = at,
            SecondsToComplete = ReadSeconds(),
            MissedReason = missedReason,
            AfterWithdrawal = table.SaysYes(afterWithdrawal),
            RepeatReason = table.ReadWords(repeat),
            Reason = table.ReadWords(reason) ?? table.Settings.Reason,
            IsFlawed = table.IsRowFlawed,
        };
        if (participant is not null && visitId is not null)
        {
            table.Add(row);
        }
    }

    private T? Required<T>(T? value, int? column)
        where T : class
    {
        if (value is null && reader.IsBlank(column!.Value))
        {
            reader.Fault(column.Value, "This is required.");
        }

        return value;
    }

    private int? ReadSeconds()
    {
        if (seconds is not { } column || reader.Number(column) is not { } given)
        {
            return null;
        }

        if (given is >= 0 and <= int.MaxValue && decimal.IsInteger(given))
        {
            return (int)given;
        }

        reader.Fault(column, $"Expected a whole number of seconds, not {given}.");
        return null;
    }

    private Items? ItemsOf(string name)
    {
        if (!items.TryGetValue(name, out var found))
        {
            var (known, wordings) = table.Instruments.First(worded => worded.Instrument.Id == name);
            if (MapOf(known) is not { } map)
            {
                return items[name] = null;
            }

            var columns = ItemColumns.Match(reader, known, map, shared: instrument is not null);
            foreach (var (item, column) in known.Items.Zip(columns).Where(pair => pair.Second >= 0))
            {
                table.Take(column, item.Id);
            }

            items[name] = found = known
                .Items.Zip(columns)
                .Any(pair => pair.Second < 0 && !map.RuleOf(pair.First).Absent)
                ? null
                : new(
                    known,
                    new(reader, known, columns, map, wordings),
                    map == ColumnMap.None ? [.. shared.Except(columns)] : [],
                    new decimal?[columns.Length]
                );
        }

        return found;
    }

    /// <summary>Null, after refusing the import, if the map does not fit.</summary>
    private ColumnMap? MapOf(Instrument known)
    {
        if (table.Settings.Map is not { } text)
        {
            return ColumnMap.None;
        }

        // Instruments share their items' names, so one's map would fit another, and shift its codes in silence.
        if (items.Count > 0)
        {
            table.Refuse(
                Refusal.Invalid(
                    "instrument",
                    "A map describes one instrument, and the file has several. "
                        + "Name the one whose rows are to be imported."
                )
            );
            return null;
        }

        var map = ColumnMap.Read(text, known);
        if (map.Value is null)
        {
            table.Refuse(
                Refusal.Invalid([
                    .. map.Faults.Select(fault => new Fault("map", $"Line {fault.Line}: {fault.Message}")),
                ])
            );
        }

        return map.Value;
    }

    /// <param name="Foreign">The columns of other instruments' items.</param>
    /// <param name="Answers">Filled anew for each row.</param>
    private sealed record Items(Instrument Instrument, AnswerCells Cells, int[] Foreign, decimal?[] Answers);
}
