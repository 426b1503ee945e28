using QorTrial.Application.Exports.Source;
using QorTrial.Application.Storage;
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

    private static readonly Column[] Heading =
    [
        new("participant", "The participant's id"),
        new("site", "The site that collected the form"),
        new("visit", "The visit's id"),
        new("instrument", "The instrument's id"),
        CompletedAt,
    ];

    /// <summary>Its columns are those that an import reads.</summary>
    public static Table Answers(ExportSource source)
    {
        List<string> items =
        [
            .. source
                .Instruments.SelectMany(versions => versions)
                .SelectMany(instrument => instrument.Items)
                .Select(item => item.Id)
                .Distinct(),
        ];
        Column[] columns =
        [
            .. Heading,
            new("secondsToComplete", "How long the form took, where that is known"),
            new("missedReason", "Why staff marked the form missed. Such a row has no answers"),
            new("afterWithdrawal", "yes if the form is dated after a withdrawal that was entered later"),
            .. items.Select(item => new Column(item)),
        ];
        return new("Answers", columns, exported =>
            from form in exported.Forms
            let missed = exported.MissedReasonOf(form)
            where form.Submission is not null || missed is not null
            select (Cell[])
                [
                    .. HeadingOf(exported, form),
                    Cell.Count(form.Submission?.SecondsToComplete),
                    missed,
                    exported.IsAfterWithdrawal(form) ? "yes" : null,
                    .. items.Select(item =>
                        form.Submission is { } given && given.Answers.TryGetValue(item, out var answer)
                            ? new Cell(null, answer, null)
                            : default
                    ),
                ]
        );
    }

    public static Table Scores(ExportSource source)
    {
        List<string> scales =
        [
            .. source
                .Instruments.SelectMany(versions => versions)
                .SelectMany(instrument => instrument.Scales)
                .Select(scale => scale.Id)
                .Distinct(),
        ];
        Column[] columns =
        [
            .. Heading,
            CompletedOn,
            Status,
            new("timeUnverified", "yes if a missing time left an hour limit or a gap unchecked"),
            new("protocolVersion", "The version whose definition scored the form"),
            new("scoreNotes", "Why a score is blank, or that it was computed with blanks"),
            .. scales.Select(scale => new Column(scale)),
        ];
        return new("Scores", columns, exported =>
            from form in exported.Forms
            let given = form.Submission
            where given is not null
            select (Cell[])
                [
                    .. HeadingOf(exported, form),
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
                    .. scales.Select(scale => (Cell)given.Scores.GetValueOrDefault(scale)),
                ]
        );
    }

    private static Cell[] HeadingOf(ExportedParticipant exported, ScheduledForm form) =>
        [exported.Participant.Id, form.Site, form.Visit.Id, form.Instrument, form.Submission?.Completed.ToString()];
}
