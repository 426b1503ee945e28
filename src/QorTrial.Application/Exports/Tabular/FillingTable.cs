using QorTrial.Application.Exports.Source;
using QorTrial.Application.Storage;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>
/// The table of one form or log, with a row for each filling; or that of the fields, with one for each participant.
/// </summary>
internal sealed class FillingTable
{
    private const string Participant = "participant";

    private static readonly Column[] FormHeading =
    [
        new(Participant, "The participant's id"),
        new("site", "The site that collected the form"),
        new("visit", "The visit's id; blank in a log"),
        FormTables.Occurrence,
        FormTables.CompletedAt,
        FormTables.CompletedOn,
        FormTables.Status,
        new("protocolVersion", "The protocol version that it was first entered under") { Type = "integer" },
    ];

    private static readonly Column[] FieldHeading =
    [
        new(Participant, "The participant's id"),
        new("site", "The site that looks after the participant"),
        new("screenedOn", "The date of the latest screening") { Type = "date" },
        new("enrolledOn", "The date of enrollment") { Type = "date" },
        new("status", "excluded, eligible, active, withdrawn, completed or incomplete"),
    ];

    private readonly Column[] items;
    private readonly RandomisationColumns randomisation;

    private FillingTable(ExportSource source, ExportedForm form, IReadOnlySet<(string Form, string Item)> explained)
    {
        (Form, items) = (form, [.. ItemColumns.Of(form, explained)]);
        randomisation = IsOfFields
            ? RandomisationColumns.OfParticipants(source, flag => ItemColumns.Digit(flag), Cell.Code)
            : RandomisationColumns.OfArm(source);
        Column[] columns = [.. IsOfFields ? FieldHeading : FormHeading, .. randomisation.Columns, .. items];

        // Items name themselves first, so that each keeps its id, whatever else the table has. Only the participant's
        // column comes before them, since that is what tables are joined by.
        static int RankOf(Column column) =>
            column switch
            {
                { Item: null, Name: Participant } => 0,
                { Item: not null, Box: null, IsReason: false }
                    when !column.Name.Equals(Participant, StringComparison.OrdinalIgnoreCase) => 1,
                { Item: not null, IsReason: false } => 2,
                _ => 3,
            };
        var names = new FreeNames();
        foreach (var (index, column) in columns.Index().OrderBy(at => RankOf(at.Item)).ToList())
        {
            // Not "site_2", which in the other tables is the name of the item.
            var name = column.Item is null && names.Has(column.Name) ? $"form_{column.Name}" : column.Name;
            columns[index] = column with { Name = names.Take(name) };
        }

        Columns = columns;
    }

    public ExportedForm Form { get; }

    public IReadOnlyList<Column> Columns { get; }

    public bool IsOfFields => Form.Id == "";

    public static async Task<FillingTable> OfFieldsAsync(ExportSource source) =>
        new(source, source.Fields, await source.ExplainedAsync());

    public static async Task<List<FillingTable>> OfFormsAsync(ExportSource source)
    {
        var explained = await source.ExplainedAsync();
        return
        [
            .. source.Forms.Values.Where(form => form.IsForm).Select(form => new FillingTable(source, form, explained)),
        ];
    }

    /// <summary>
    /// Reads the study once, however many tables there are. Each one's rows are kept under its form's id.
    /// </summary>
    public static async Task FillAsync(IEnumerable<FillingTable> tables, ExportSource source, RowSpool rows)
    {
        var byForm = tables.ToDictionary(table => table.Form.Id);
        await foreach (var exported in source.ParticipantsAsync())
        {
            if (exported.IsOurs && byForm.TryGetValue("", out var fields))
            {
                rows.Add("", fields.RowOf(exported));
            }

            foreach (var form in exported.Forms)
            {
                if (form.Submission is not null && byForm.TryGetValue(form.Instrument, out var table))
                {
                    rows.Add(form.Instrument, table.RowOf(exported, form));
                }
            }
        }
    }

    private Cell[] RowOf(ExportedParticipant exported)
    {
        var person = exported.Participant;
        return
        [
            Cell.Code(person.Id),
            person.Site,
            new(null, null, person.ScreenedOn),
            person.EnrolledOn,
            exported.Casebook.Schedule.Status.Name(),
            .. randomisation.CellsOf(exported),
            .. ValuesOf(person.FieldsAsForm()),
        ];
    }

    private Cell[] RowOf(ExportedParticipant exported, ScheduledForm form) =>
        [
            Cell.Code(exported.Participant.Id),
            form.Site,
            form.Visit.Id,
            Cell.Count(form.Id.OccurrenceOrNull),
            form.Submission!.Completed.ToString(),
            new(null, null, form.Submission.Completed.On),
            form.Status.Name(),
            Cell.Count(form.Submission.ProtocolVersion),
            .. randomisation.CellsOf(exported),
            .. ValuesOf(form.Submission),
        ];

    private IEnumerable<Cell> ValuesOf(Submission filled) =>
        items.Select(column => ItemColumns.CellOf(column, filled, flag => ItemColumns.Digit(flag)));
}
