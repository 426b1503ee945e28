using System.Text.RegularExpressions;
using NodaTime;
using QorTrial.Application.Imports.Reading;
using QorTrial.Application.Imports.Rows;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Schedules;
using QorTrial.Tables;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// A REDCap export with raw headers: a row for each record and event. Only the columns that the protocol names are
/// read, so whatever a draft left out, identifiers above all, goes no further than the uploaded file.
/// </summary>
internal sealed partial class ExportColumns : IImportColumns
{
    public const string Group = "redcap_data_access_group";
    public static readonly string[] Names = [Event, Group, Instance, "record_id"];

    private const string Event = "redcap_event_name";
    private const string Instance = "redcap_repeat_instance";
    private const string NotCompleted = "[not completed]";

    private readonly ImportTable table;
    private readonly TableReader reader;
    private readonly int id;
    private readonly int? visit,
        group,
        instance,
        enrolled;
    private readonly LocalDate? everyoneEnrolled;
    private readonly FieldColumns fields;
    private readonly BoxColumns boxes;
    private readonly List<int> dates;
    private readonly List<FormInExport> forms = [];
    private readonly HashSet<string?> arms;

    public ExportColumns(ImportTable table)
    {
        (this.table, reader) = (table, table.Reader);
        id = table.Take(
            Enumerable.Range(0, reader.Header.Count).First(column => reader.Header[column].Length > 0),
            RowOrigin.IdColumn
        );
        if (HasOtherUse(reader.Header[id]))
        {
            reader.Faults.Add(
                reader.HeaderRow,
                reader.Header[id],
                "The first column must be the record's id, as REDCap exports it. Move that column back to the front."
            );
        }

        (visit, group, instance) = (Take(Event, "visit"), Take(Group, "site"), table.Take(Instance));
        table.Take("redcap_repeat_instrument");
        fields = new(table, option =>
            CodedOption().Match(option) is { Success: true } parts
                ? (parts.Groups["label"].Value, parts.Groups["code"].Value)
                : null
        );
        arms = [.. table.Visits.Ids.Select(ArmOf)];
        dates = [.. table.Settings.Completed.Select(name => table.Require(name)).OfType<int>()];
        if (table.Settings.Enrolled is not { } named)
        {
            table.Refuse(
                Refusal.Invalid(
                    "enrolled",
                    "REDCap has no date of enrollment of its own. "
                        + "Name the variable that holds it, or give one date for everyone."
                )
            );
        }
        else if ((everyoneEnrolled = Dates.Parse(named)) is null && (enrolled = table.Require(named)) is { } column)
        {
            Array.ForEach(["screenedOn", "consentedOn", "enrolledOn"], name => table.Take(column, name));
        }

        foreach (
            var (known, wordings) in table.Instruments.Where(worded =>
                worded.Instrument.Items.Any(item => reader.Find(item.Id) is not null)
            )
        )
        {
            int[] columns = [.. known.Items.Select(item => table.Require(item.Id) ?? -1)];
            forms.Add(
                new(
                    known,
                    new(reader, known, columns, ColumnMap.None, wordings),
                    table.Take($"{known.Id}_complete"),
                    table.Take($"{known.Id}_timestamp")
                )
            );
        }

        boxes = new(table, fields, enrolled);
        if (table.Settings.RedcapZone is { } zone)
        {
            foreach (var timestamp in Enumerable.Range(0, reader.Header.Count).Where(IsSurveyTimestamp))
            {
                reader.Zones[timestamp] = zone;
            }
        }
    }

    public void ReadRow()
    {
        var visitId = visit is { } column ? table.Visits.Find(reader, column) : null;
        if (
            visit is not null
            && visitId is null
            && ArmOf(reader.Shown(visit.Value).ToString()) is { } arm
            && !arms.Contains(arm)
        )
        {
            table.Remark($"left out, since arm {arm} is not this study.");
        }
        else if (instance is { } repeated && IsLaterInstance(repeated))
        {
            table.Remark("left out, since only the first instance of a repeating form or event is imported.");
        }
        else if (table.ReadId(id) is { } participant)
        {
            boxes.WarnOfUnknown();
            ReadEntry(participant);
            forms.ForEach(form => ReadForm(participant, visitId, form));
        }
    }

    private static string? ArmOf(string name) =>
        Arm().Match(name) is { Success: true } found ? found.Groups["number"].Value : null;

    [GeneratedRegex(@"_arm_(?<number>[0-9]{1,4})[a-z]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Arm();

    /// <summary>As a draft writes an option: <c>Female (0)</c>.</summary>
    [GeneratedRegex(@"^(?<label>.*) \((?<code>[^()]+)\)$")]
    private static partial Regex CodedOption();

    /// <summary>A missing-value code such as 9 is an instance like any other.</summary>
    private bool IsLaterInstance(int column) => (reader.Number(column) ?? NumberText.Parse(reader[column], '.')) > 1;

    private bool HasOtherUse(string header) =>
        header.StartsWith("redcap_", StringComparison.OrdinalIgnoreCase)
        || header.EndsWith("_complete", StringComparison.OrdinalIgnoreCase)
        || table.Study.Latest.FindField(header) is not null
        || table.Instruments.Any(worded => worded.Instrument.FindItem(header) is not null);

    /// <summary>
    /// REDCap itself writes these, by its server's clock. Every other time was typed by someone at a site.
    /// </summary>
    private bool IsSurveyTimestamp(int column) =>
        reader.Header[column].EndsWith("_timestamp", StringComparison.OrdinalIgnoreCase)
        && table.Study.Latest.FindField(reader.Header[column]) is null;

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
        var (date, values) = (everyoneEnrolled ?? DateAt(site, enrolled!.Value), fields.Read());
        boxes.RemoveUnopened(values);
        if (rows is [EntryRow first, ..])
        {
            date = first.EnrolledOn ?? date;
            rows[0] = first with
            {
                ScreenedOn = date,
                ConsentedOn = date,
                EnrolledOn = date,
                Fields = [.. first.Fields.UnionBy(values, given => given.Name)],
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

    /// <summary>A survey's timestamp may fall on another day at the site than at the server.</summary>
    private LocalDate? DateAt(string? site, int column) =>
        ReadMoment(column) switch
        {
            { Offset: not null } time when site is not null && IsSurveyTimestamp(column) => time.In(
                table.Study.ZoneOf(site),
                "enrolledOn"
            ).Value?.On
                ?? time.Date,
            var given => given?.Date,
        };

    private Moment? ReadMoment(int column)
    {
        var moment = reader[column] is NotCompleted ? null : reader.Moment(column);
        if (moment is { Time: not null, Offset: null } && IsSurveyTimestamp(column))
        {
            reader.Notice(
                "Survey timestamps were read as times at each participant's site. REDCap writes them in its server's "
                    + "time zone, so if that is another, name it in the option 'redcap-zone'."
            );
        }

        return moment;
    }

    private void ReadForm(string participant, string? visitId, FormInExport form)
    {
        var (instrument, answers) = (form.Instrument, new decimal?[form.Instrument.Items.Count]);
        form.Cells.Read(answers);

        // REDCap writes 0 for the check boxes and the status of a form that nobody has opened.
        var saved = BoxColumns.IsSaved(reader, form.Status);
        if (
            !instrument
                .Items.Zip(answers)
                .Any(pair => pair.Second is { } answer && (saved || answer != 0 || !BoxColumns.IsBox(pair.First.Id)))
        )
        {
            return;
        }

        visitId ??=
            visit is not null ? table.Visits.Read(reader, visit)
            : table.Study.Latest.Visits.Where(known => known.Instruments.Contains(instrument.Id)).ToList() is [var only]
                ? only.Id
            : null;
        if (visitId is null)
        {
            if (visit is null || reader.IsBlank(visit.Value))
            {
                reader.Faults.Add(reader.Row, Event, $"The row has a {instrument.Id} form, and names no event.");
            }

            return;
        }

        var time = TimeOf(form);
        if (form.Status is { } state && !saved && !reader.IsBlank(state))
        {
            table.Remark("a form that REDCap calls incomplete has answers, and was taken as it is.");
        }

        table.Add(
            new FormRow(reader.Row, participant, visitId, instrument, time, new(answers))
            {
                Reason = table.Settings.Reason,
                IsFlawed = table.IsRowFlawed,
            }
        );
    }

    private Moment? TimeOf(FormInExport form)
    {
        int?[] columns = [form.Timestamp, .. dates.Cast<int?>()];
        if (
            Array.Find(columns, column =>
                column is { } given && !reader.IsBlank(given) && reader[given] is not NotCompleted
            ) is
            { } dated
        )
        {
            return ReadMoment(dated);
        }

        if (table.Settings.UndatedOnTarget)
        {
            table.Remark("a form with no date was given its visit's target day, as asked, and so counts as on time.");
        }
        else
        {
            reader.Faults.Add(
                reader.Row,
                $"{form.Instrument.Id}_timestamp",
                "The form has no date. Name the variables that hold it in the option 'completed', "
                    + "or set 'undated' to target."
            );
        }

        return null;
    }

    private sealed record FormInExport(Instrument Instrument, AnswerCells Cells, int? Status, int? Timestamp);
}
