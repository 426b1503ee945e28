using QorTrial.Application.Imports.Reading;
using QorTrial.Application.Imports.Rows;
using QorTrial.Application.Tables;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Tables.Values;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>The questionnaires, forms and logs in the rows of a REDCap export.</summary>
internal sealed class ExportForms
{
    public const string LaterInstance =
        "left out, since only the first instance of a repeating form or event is imported.";

    private const string Status = "_complete";

    private readonly ImportTable table;
    private readonly TableReader reader;
    private readonly ExportDates dates;
    private readonly int? visit;
    private readonly string idVariable;
    private readonly List<FormInExport> forms = [];
    private readonly ExportLogs logs;

    /// <param name="id">The column of the record's id.</param>
    /// <param name="visit">The column of the event, if there is one.</param>
    public ExportForms(ImportTable table, ExportDates dates, int id, int? visit)
    {
        (this.table, reader, this.dates, this.visit) = (table, table.Reader, dates, visit);
        (idVariable, logs) = (reader.Header[id].Replace(' ', '_').ToLowerInvariant(), new(table));
        foreach (var worded in table.Instruments)
        {
            if (ColumnsOf(worded) is { } items)
            {
                var name = NameInRedcap(items);
                forms.Add(new(items, TakeOwnColumn(name + Status), TakeOwnColumn($"{name}_timestamp")));
            }
        }

        if (reader.Header.Contains("Complete?") && table.Instruments.Any(known => known.Instrument.IsForm))
        {
            reader.Faults.Add(
                reader.HeaderRow,
                null,
                "The headers are labels, which do not name their variables. Export the raw data."
            );
        }

        var absent = forms.Select(form => form.Items).OfType<ValueColumns>().SelectMany(items => items.Absent);
        table.NoticeAbsent(absent);
    }

    /// <param name="visitId">Null if the row names no visit of the study.</param>
    /// <param name="instance">1 if the row is no repeat.</param>
    public void ReadRow(string participant, string? visitId, int instance)
    {
        foreach (var form in forms)
        {
            var saved = BoxColumns.IsSaved(reader, form.Status);
            if (ContentOf(form.Items, participant, saved) is { } content)
            {
                Add(participant, visitId, instance, form, content, saved);
            }
        }
    }

    public void Finish() => logs.Finish();

    /// <summary>Null if the export has none of its variables.</summary>
    private IItemColumns? ColumnsOf(WordedInstrument worded)
    {
        var known = worded.Instrument;
        if (!known.IsForm)
        {
            return known.Items.Any(item => reader.Find(item.Id) is not null)
                ? new AnswerColumns(
                    table,
                    worded,
                    [.. known.Items.Select(item => table.Require(item.Id) ?? -1)],
                    ColumnMap.None
                )
                : null;
        }

        // A project may well have both a_1 and a1, so another spelling counts only in a header that someone has
        // retyped.
        var items = new ValueColumns(table, worded, item =>
            reader.FindExactly(item.Id) ?? reader.FindExactly(item.Id.Replace('_', ' '))
        );
        return items.Found.Count > 0 || reader.FindExactly(known.Id + Status) is not null ? items : null;
    }

    /// <summary>A draft splits a very long form. Its parts have the status that follows their columns.</summary>
    private string NameInRedcap(IItemColumns items)
    {
        var id = items.Instrument.Id;
        return !items.Instrument.IsForm || reader.FindExactly(id + Status) is not null
            ? id
            : reader
                .Header.Skip(items.Columns.Max() + 1)
                .Where(header => header.EndsWith(Status, StringComparison.Ordinal))
                .Select(header => header[..^Status.Length])
                .FirstOrDefault(name => id.StartsWith(name + "_", StringComparison.Ordinal))
                ?? id;
    }

    /// <summary>A column that REDCap adds to a form, unless a variable has that name.</summary>
    private int? TakeOwnColumn(string name) =>
        table.ItemsNamed(name).Any() || reader.Find(name) is not { } column ? null : table.Take(column, name);

    /// <summary>
    /// Null if nobody has filled the form in. REDCap writes 0 for the check boxes and the status of a form that nobody
    /// has opened, calculates its formulas, and gives every row the record's id, so none of those is a sign of use.
    /// </summary>
    private IRowContent? ContentOf(IItemColumns items, string participant, bool saved)
    {
        var content = items.Read();
        if (items is AnswerColumns questionnaire)
        {
            return questionnaire
                .Answers.Zip(items.Instrument.Items)
                .Any(pair => pair.First is { } answer && (saved || answer != 0 || !BoxColumns.IsBox(pair.Second.Id)))
                ? content
                : null;
        }

        var values = content.Unpack();
        var isUsed =
            saved
            || values.Cells.Any(cell =>
                !cell.Value.IsUnticked && !cell.Key.Equals(idVariable, StringComparison.OrdinalIgnoreCase)
            )
            || (values.Calculated.Count > 0 && !items.Instrument.HasEntries);
        if (!isUsed)
        {
            return null;
        }

        // The id's item gets the id as it was read, which may be 12 where a program has written 12.0.
        if (items.Instrument.FindItem(idVariable) is { IsFreeText: true, IsEntered: true })
        {
            values = values with
            {
                Cells = new Dictionary<string, CellValue>(values.Cells)
                {
                    [idVariable] = new(FieldValue.Of(participant)),
                },
            };
        }

        return BoxColumns.WithoutUnanswered(values, items.Instrument);
    }

    private void Add(
        string participant,
        string? visitId,
        int instance,
        FormInExport form,
        IRowContent content,
        bool saved
    )
    {
        var instrument = form.Items.Instrument;
        if ((instrument.IsLog ? "" : visitId ?? VisitOf(instrument)) is not { } at)
        {
            return;
        }

        var repeats = table.Repeats(at);
        if (instance > 1 && !repeats)
        {
            RefuseRepeat(instrument, at);
            return;
        }

        var time = dates.CompletionOf(instrument, form.Timestamp, repeats);
        if (form.Status is { } state && !saved && !reader.IsBlank(state))
        {
            table.Remark("a form that REDCap calls incomplete has answers, and was taken as it is.");
        }

        var row = new FormRow(reader.Row, participant, at, instrument, time, content)
        {
            Occurrence = repeats ? instance : 0,
            MayBeEmpty = instrument.IsForm && instrument.HasEntries,
            Reason = table.Settings.Reason,
            IsFlawed = table.IsRowFlawed,
        };
        if (instrument.IsLog)
        {
            logs.Add(visitId ?? (visit is { } column ? reader.Shown(column).ToString() : ""), row);
        }
        else
        {
            table.Add(row);
        }
    }

    /// <summary>
    /// For a row whose event is no visit of the study. Null, after recording a fault, if it has none.
    /// </summary>
    private string? VisitOf(Instrument instrument)
    {
        var found =
            visit is not null ? table.Visits.Read(reader, visit)
            : table.Study.Latest.AllVisits.Where(known => known.Instruments.Contains(instrument.Id)).ToList()
                is [var only]
                ? only.Id
            : null;
        if (found is null && (visit is null || reader.IsBlank(visit.Value)))
        {
            reader.Faults.Add(
                reader.Row,
                ExportColumns.Event,
                $"The row has a {instrument.Id} form, and names no event."
            );
        }

        return found;
    }

    private void RefuseRepeat(Instrument instrument, string visitId)
    {
        if (!instrument.IsForm)
        {
            table.Remark(LaterInstance);
            return;
        }

        reader.Faults.Add(
            reader.Row,
            ExportColumns.Instance,
            $"The row repeats {instrument.Id}, which the protocol has once at {visitId}. Make the form a log or the "
                + "visit unscheduled, as a draft does when it is given this file as --export."
        );
    }

    private sealed record FormInExport(IItemColumns Items, int? Status, int? Timestamp);
}
