using System.Text.RegularExpressions;
using QorTrial.Application.Imports.Reading;
using QorTrial.Application.Imports.Rows;
using QorTrial.Application.Tables;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// A REDCap export with raw headers: a row for each record and event. Only the columns that the protocol names are
/// read, so whatever a draft left out, identifiers above all, goes no further than the uploaded file.
/// </summary>
internal sealed partial class ExportColumns : IImportColumns
{
    public const string Group = "redcap_data_access_group";
    public const string Event = "redcap_event_name";
    public const string Instance = "redcap_repeat_instance";
    public static readonly string[] Names = [Event, Group, Instance, "record_id"];

    private readonly ImportTable table;
    private readonly TableReader reader;
    private readonly int id;
    private readonly int? visit,
        group,
        instance;
    private readonly ValueColumns fields;
    private readonly BoxColumns boxes;
    private readonly ExportDates dates;
    private readonly ExportForms forms;
    private readonly HashSet<string?> arms;

    /// <summary>False for a study of questionnaires at scheduled visits, which has no place for a repeat.</summary>
    private readonly bool takesRepeats;

    public ExportColumns(ImportTable table)
    {
        (this.table, reader) = (table, table.Reader);
        id = table.Take(
            Enumerable.Range(0, reader.Header.Count).First(column => reader.Header[column].Length > 0),
            RowOrigin.IdColumn
        );
        CheckIdColumn(reader.Header[id]);
        (visit, group, instance) = (Take(Event, "visit"), Take(Group, "site"), Take(Instance, "occurrence"));
        table.Take("redcap_repeat_instrument");
        fields = ValueColumns.OfFields(table, option =>
            option.Label == option.Code && CodedOption().Match(option.Code) is { Success: true } parts
                ? new(parts.Groups["code"].Value, parts.Groups["label"].Value)
                : option
        );
        arms = [.. table.Visits.Ids.Select(ArmOf)];
        takesRepeats = table.Instruments.Any(known => known.Instrument.IsForm) || table.Visits.Ids.Any(table.Repeats);
        dates = new(table);
        forms = new(table, dates, id, visit);
        boxes = new(table, fields, dates.Enrolled);
    }

    public void ReadRow()
    {
        var visitId = visit is { } column ? table.Visits.Find(reader, column) : null;
        if (
            visit is not null
            && visitId is null
            && ArmOf(reader.Shown(visit.Value).ToString()) is { } arm
            && !arms.Contains(arm)
            && !(takesRepeats && arms.All(known => known is null))
        )
        {
            table.Remark($"left out, since arm {arm} is not this study.");
            return;
        }

        var number = (instance is { } repeated ? table.ReadOccurrence(repeated) : null) ?? 1;
        if (number > 1 && !takesRepeats)
        {
            table.Remark(ExportForms.LaterInstance);
        }
        else if (table.ReadId(id) is { } participant)
        {
            boxes.WarnOfUnknown();
            ReadEntry(participant);
            forms.ReadRow(participant, visitId, number);
        }
    }

    public void Finish() => forms.Finish();

    private static string? ArmOf(string name) =>
        Arm().Match(name) is { Success: true } found ? found.Groups["number"].Value : null;

    [GeneratedRegex(@"_arm_(?<number>[0-9]{1,4})[a-z]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Arm();

    /// <summary>As a draft writes an option: <c>Female (0)</c>.</summary>
    [GeneratedRegex(@"^(?<label>.*) \((?<code>[^()]+)\)$")]
    private static partial Regex CodedOption();

    /// <summary>A draft of forms has the record's id as the first item of its first form, and no other there.</summary>
    private void CheckIdColumn(string header)
    {
        var holders = table
            .Instruments.Select(known => known.Instrument)
            .Where(known => known.FindItem(header) is not null);
        if (
            header.StartsWith("redcap_", StringComparison.OrdinalIgnoreCase)
            || header.EndsWith("_complete", StringComparison.OrdinalIgnoreCase)
            || table.Study.Latest.FindField(header) is not null
            || holders.Any(known => !known.IsForm || known.Items[0].Id != header)
        )
        {
            reader.Faults.Add(
                reader.HeaderRow,
                header,
                "The first column must be the record's id, as REDCap exports it. Move that column back to the front."
            );
        }
        else if (table.ItemsNamed(header).Any(item => item.IsIdentifying))
        {
            reader.Faults.Add(
                reader.HeaderRow,
                header,
                "The records' ids are identifying, and a participant's id enters the audit trail for good. Give the "
                    + "records other ids, or if these identify nobody, take 'identifying' off this item in the protocol."
            );
        }
    }

    private int? Take(string header, string name) =>
        reader.Find(header) is { } column ? table.Take(column, name) : null;

    /// <summary>
    /// A record's first row enters it, and later ones add the date and fields that they have and it lacks.
    /// </summary>
    private void ReadEntry(string participant)
    {
        var rows = table.RowsOf(participant);
        var site =
            rows is [EntryRow known, ..] ? known.Site
            : (group is null || reader.IsBlank(group.Value)) && table.Sites.Ids is [var only] ? only
            : table.Sites.Read(reader, group);
        var (date, values) = (dates.EnrollmentAt(site), boxes.WithoutUnopened(fields.Read()));
        if (rows is [EntryRow first, ..])
        {
            date = first.EnrolledOn ?? date;
            rows[0] = first with
            {
                ScreenedOn = date,
                ConsentedOn = date,
                EnrolledOn = date,
                Fields = values with
                {
                    Cells = first.Fields.Cells.UnionBy(values.Cells, cell => cell.Key).ToDictionary(),
                    Calculated = [.. first.Fields.Calculated.UnionBy(values.Calculated, cell => cell.Item)],
                },
                IsFlawed = first.IsFlawed || table.IsRowFlawed,
            };
            return;
        }

        rows.Add(
            new EntryRow(reader.Row, participant, site, date, date, date)
            {
                Fields = values,
                Reason = table.Settings.Reason,
                IsFlawed = table.IsRowFlawed,
            }
        );
    }
}
