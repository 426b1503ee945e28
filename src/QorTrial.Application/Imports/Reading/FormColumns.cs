using QorTrial.Application.Imports.Rows;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;

namespace QorTrial.Application.Imports.Reading;

/// <summary>A table of forms, one a row. With an instrument column, its instruments share the item columns.</summary>
internal sealed class FormColumns : IImportColumns
{
    public static readonly string[] Names =
    [
        "participant",
        "id",
        "site",
        "visit",
        "instrument",
        "completedAt",
        "occurrence",
        "number",
    ];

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
        occurrence,
        reason;
    private readonly Vocabulary instruments;
    private readonly string? chosen;

    /// <summary>
    /// Columns that are named after an item of any of the study's instruments. Empty without an instrument column.
    /// </summary>
    private readonly List<int> shared = [];

    /// <summary>Null for an instrument whose columns were not all found.</summary>
    private readonly Dictionary<string, Items?> items = [];
    private readonly FormItems finder;

    public FormColumns(ImportTable table)
    {
        (this.table, reader) = (table, table.Reader);
        instruments = new(
            "instrument",
            table.Instruments.Select(known => (known.Instrument.Id, known.Instrument.Title))
        );
        id = table.Require(RowOrigin.IdColumn, "participantId", "id");
        chosen =
            table.Settings.Instrument is { } named ? instruments.Find(named)
            : reader.Find("instrument") is not null ? null
            : instruments.Ids is [var only] ? only
            : FormNamedLikeFile();
        List<Instrument> possible =
        [
            .. table.Instruments.Select(known => known.Instrument).Where(known => chosen is null || known.Id == chosen),
        ];
        var keys = table
            .Instruments.SelectMany(known => known.Instrument.Items)
            .Select(item => TableReader.KeyOf(item.Id))
            .ToHashSet();
        var own = chosen is null
            ? []
            : possible[0].Items.Select(item => item.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        int? Optional(params string[] names) =>
            names.Select(name => Beside(own, name)).FirstOrDefault(column => column is not null) is { } found
                ? table.Take(found, names[0])
                : null;

        instrument = Optional("instrument");
        var hasLogs = possible.Exists(known => known.IsLog);
        visit = Optional("visit") ?? (hasLogs ? null : table.Require("visit"));
        completed = Optional("completedAt", "completedOn")
            ?? (hasLogs ? null : table.Require("completedAt", "completedOn"));
        (site, seconds, missed) = (Optional("site"), Optional("secondsToComplete"), Optional("missedReason"));
        (repeat, afterWithdrawal) = (Optional("repeatReason"), Optional("afterWithdrawal"));
        reason = chosen is null && keys.Contains("reason") ? null : Optional("reason");
        occurrence =
            hasLogs ? Optional("occurrence", "number")
            : table.Visits.Ids.Any(table.Repeats) ? Optional("occurrence")
            : null;
        var reserved = Enumerable.Range(0, reader.Header.Count).Where(table.IsTaken).ToHashSet();
        finder = new(table, reserved, isShared: instrument is not null);
        if (table.Settings.Instrument is { } unknown && chosen is null)
        {
            table.Refuse(instruments.Unknown(unknown));
        }
        else if (instrument is not null)
        {
            shared.AddRange(
                reader
                    .Header.Index()
                    .Where(column => keys.Contains(TableReader.KeyOf(column.Item)) && !reserved.Contains(column.Index))
                    .Select(column => table.Take(column.Index, column.Item))
            );
        }
        else if (chosen is not null)
        {
            ItemsOf(chosen);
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
        var named = instrument is null
            ? chosen
            : Required(instruments.Read(reader, instrument), instrument, "instrument");
        if (named is not null && chosen is not null && named != chosen)
        {
            table.Remark($"left out, since the instrument is not {chosen}.");
            return;
        }

        var participant = table.ReadId(id!.Value);
        var found = named is null ? null : ItemsOf(named);
        var isLog = found is { Columns.Instrument.IsLog: true };
        var visitId = isLog ? "" : Required(table.Visits.Read(reader, visit), visit, "visit");
        var (at, time) = (table.Sites.Read(reader, site), completed is { } dated ? reader.Moment(dated) : null);

        // A program that writes NA for a blank does so in every cell, so beside an empty one N/A is somebody's reason.
        var missedReason =
            missed is { } why && (completed is null || reader[completed.Value].IsEmpty)
                ? table.ReadText(why)
                : table.ReadWords(missed);
        if (found is null)
        {
            return;
        }

        var content = found.Columns.Read();
        foreach (var column in found.Foreign.Where(column => !reader.IsBlank(column)))
        {
            reader.Fault(column, $"{named} has no such item, so this must be blank.");
        }

        var repeats = visitId is not null && table.Repeats(visitId);
        if (missedReason is null && !isLog)
        {
            Required(time, completed, "completedAt");
        }
        else if (missedReason is not null && (repeats || content.Unpack().Certain.Any()))
        {
            reader.Fault(
                missed!.Value,
                repeats
                    ? "Nobody expects a row of a log or an unscheduled visit, so it cannot be missed."
                    : "A form that has answers was not missed. Remove the reason, or the answers."
            );
            return;
        }

        var number = ReadNumber(visitId, repeats);
        var row = new FormRow(reader.Row, participant ?? "", visitId ?? "", found.Columns.Instrument, time, content)
        {
            Occurrence = number ?? 0,
            NeedsNumber = repeats && number is null,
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

    /// <summary>
    /// The column of that name, unless it is an item's, such as the site of an injection. An export that has both calls
    /// them <c>form_site</c> and <c>site</c>, or <c>site</c> and <c>site_2</c>.
    /// </summary>
    private int? Beside(HashSet<string> items, string name) =>
        reader.Find(name) is not { } column ? null
        : !items.Contains(reader.Header[column]) ? column
        : reader.FindExactly($"form_{name}")
            ?? (items.Contains($"{name}_2") || reader.FindExactly($"{name}_2") is null ? null : column);

    /// <summary>The export of forms names each file after its form.</summary>
    private string? FormNamedLikeFile() =>
        table
            .Instruments.Select(known => known.Instrument)
            .FirstOrDefault(known =>
                known.IsForm && known.Id == Path.GetFileNameWithoutExtension(table.Settings.FileName)
            )
            ?.Id;

    /// <summary>Null at a scheduled visit, and where the row gives none.</summary>
    private int? ReadNumber(string? visitId, bool repeats)
    {
        var number = occurrence is { } column ? table.ReadOccurrence(column) : null;
        if (repeats && number is null && !table.IsRowFlawed)
        {
            table.Remark(
                visitId == ""
                    ? "a row with no number is added, unless the log has one with the same values. "
                        + "To correct a row, give its number in a column 'occurrence'."
                    : "a form with no occurrence is the stored one of its date, or else a new one. "
                        + "To choose, give the number in a column 'occurrence'."
            );
        }
        else if (!repeats && number > 1 && visitId is not null)
        {
            reader.Fault(occurrence!.Value, $"{visitId} is a scheduled visit, which happens once. Leave this blank.");
        }

        return repeats ? number : null;
    }

    private T? Required<T>(T? value, int? column, string name)
        where T : class
    {
        if (value is null && (column is null || reader.IsBlank(column.Value)))
        {
            reader.Faults.Add(reader.Row, table.HeaderOf(name), "This is required.");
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
            var worded = table.Instruments.First(known => known.Instrument.Id == name);
            items[name] = found =
                MapOf(worded.Instrument) is { } map && finder.Find(worded, map) is { } columns
                    ? new(columns, map == ColumnMap.None ? [.. shared.Except(columns.Columns)] : [])
                    : null;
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
    private sealed record Items(IItemColumns Columns, int[] Foreign);
}
