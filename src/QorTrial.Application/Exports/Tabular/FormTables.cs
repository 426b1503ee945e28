using QorTrial.Application.Exports.Source;
using QorTrial.Application.Storage;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>
/// The tables with a row for each form. Instruments share the columns of the items and scales that they name alike.
/// </summary>
internal static class FormTables
{
    public static readonly Column Occurrence = new(
        "occurrence",
        "Which time an unscheduled visit happened, or the number of a log's row"
    )
    {
        Type = "integer",
    };

    public static readonly Column CompletedAt = new(
        "completedAt",
        "When the form was filled in: a time in UTC, or the site's date if the form has no time"
    );

    public static readonly Column CompletedOn = new("completedOn", "The date of completion at the site")
    {
        Type = "date",
    };

    public static readonly Column Status = new(
        "status",
        "onTime, early or late; received while the visit has no confirmed date"
    );

    /// <summary>Its columns are those that an import reads.</summary>
    /// <param name="withForms">
    /// False where each form has a table of its own. This one then has only the questionnaires, and what was missed.
    /// </param>
    public static async Task<Table> AnswersAsync(ExportSource source, bool withForms)
    {
        var (heading, explained) = (new Heading(source), await source.ExplainedAsync());
        Column[] leading =
        [
            .. heading.Columns,
            new("secondsToComplete", "How long the form took, where that is known"),
            new("missedReason", "Why staff marked the form missed. Such a row has no answers"),
            new("afterWithdrawal", "yes if the form is dated after a withdrawal that was entered later"),
        ];

        // Where each form's columns stand. Reasons come last, so that they take no item's name.
        var forms = source.Forms.Values.Where(form => withForms || !form.IsForm).ToList();
        var places = forms.ToDictionary(form => form.Id, _ => new List<(int Position, Column Column)>());
        OrderedDictionary<(string Item, string? Box, bool IsReason), Column> shared = [];
        foreach (
            var (id, column) in forms
                .SelectMany(form => ItemColumns.Of(form, explained), (form, column) => (form.Id, Column: column))
                .OrderBy(own => own.Column.IsReason)
        )
        {
            shared.TryAdd((column.Item!.Id, column.Box?.Code, column.IsReason), column, out var position);
            places[id].Add((leading.Length + position, column));
        }

        // One array serves every row. With thousands of columns, a new one each time would force full collections.
        var row = new Cell[leading.Length + shared.Count];
        Cell[] RowOf(ExportedParticipant exported, ScheduledForm form, string? missed)
        {
            Array.Clear(row);
            var given = form.Submission;
            Cell[] start =
            [
                .. heading.Of(exported, form),
                Cell.Count(given?.SecondsToComplete),
                missed,
                exported.IsAfterWithdrawal(form) ? "yes" : null,
            ];
            start.CopyTo(row, 0);
            if (given is not null)
            {
                places[form.Instrument]
                    .ForEach(place =>
                        row[place.Position] = ItemColumns.CellOf(place.Column, given, flag => Cell.Of(flag))
                    );
            }

            return row;
        }

        return new("Answers", [.. leading, .. shared.Values], exported =>
            from form in exported.Forms
            let missed = exported.MissedReasonOf(form)
            where (form.Submission is not null && places.ContainsKey(form.Instrument)) || missed is not null
            select RowOf(exported, form, missed)
        );
    }

    public static Table Scores(ExportSource source)
    {
        var heading = new Heading(source);
        List<string> scales = [.. source.Forms.Values.SelectMany(form => form.ScoreIds).Distinct()];
        var owned = source.Forms.Values.ToDictionary(form => form.Id, form => form.ScoreIds.ToHashSet());
        Column[] columns =
        [
            .. heading.Columns,
            CompletedOn,
            Status,
            new("timeUnverified", "yes if a missing time left an hour limit or a gap unchecked"),
            new("protocolVersion", "The version whose definition scored the form"),
            new("scoreNotes", "Why a score is blank, or that it was computed with blanks"),
            .. scales.Select(scale => new Column(scale)),
        ];
        Cell ScoreOf(Submission given, string scale) =>
            given.Scores.GetValueOrDefault(scale) is { } score && owned[given.Instrument].Contains(scale)
                ? new(null, score, null)
                : default;

        return new("Scores", columns, exported =>
            from form in exported.Forms
            let given = form.Submission
            where given is not null
            select (Cell[])
                [
                    .. heading.Of(exported, form),
                    new(null, null, given.Completed.On),
                    form.Status.Name(),
                    Cell.Of(form.TimeUnverified),
                    Cell.Count(given.ProtocolVersion),
                    string.Join(
                        " ",
                        scales
                            .Where(given.ScoreNotes.ContainsKey)
                            .Select(scale => $"{scale}: {given.ScoreNotes[scale]}")
                    ),
                    .. scales.Select(scale => ScoreOf(given, scale)),
                ]
        );
    }

    /// <summary>
    /// The columns that say which form a row is. Only a study in which forms repeat has their numbers.
    /// </summary>
    private sealed class Heading(ExportSource source)
    {
        private readonly int occurrences = source.Forms.Values.Any(form => form.Repeats) ? 1 : 0;
        private readonly RandomisationColumns arm = RandomisationColumns.OfArm(source);

        public Column[] Columns =>
            [
                new("participant", "The participant's id"),
                new("site", "The site that collected the form"),
                new("visit", "The visit's id"),
                new("instrument", "The instrument's id"),
                .. Enumerable.Repeat(Occurrence, occurrences),
                CompletedAt,
                .. arm.Columns,
            ];

        public Cell[] Of(ExportedParticipant exported, ScheduledForm form) =>
            [
                exported.Participant.Id,
                form.Site,
                form.Visit.Id,
                form.Instrument,
                .. Enumerable.Repeat(Cell.Count(form.Id.OccurrenceOrNull), occurrences),
                form.Submission?.Completed.ToString(),
                .. arm.CellsOf(exported),
            ];
    }
}
