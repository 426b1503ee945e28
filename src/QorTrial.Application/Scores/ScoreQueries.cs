using System.Text.Json.Serialization;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Scores;

/// <summary>A current submission and its scores. Voided and superseded ones are only in the history.</summary>
/// <param name="CompletedAt">An instant in UTC, or a site-local date for a form that has no time.</param>
public sealed record ScoreItem(
    string Participant,
    string Site,
    string Visit,
    string Instrument,
    string Submission,
    string CompletedAt,
    FormStatus Status,
    bool TimeUnverified,
    IReadOnlyDictionary<string, decimal?> Scores,
    IReadOnlyDictionary<string, string> ScoreNotes
)
{
    /// <summary>Only at an unscheduled visit: which time it happened, from 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Occurrence { get; init; }

    /// <summary>A form that calculates no number has no row.</summary>
    internal static IEnumerable<Row<ScoreItem>> RowsOf(Casebook casebook)
    {
        foreach (var (index, form) in casebook.Schedule.VisitForms.Index())
        {
            if (form.Submission is { Scores.Count: > 0 } submission)
            {
                yield return new(
                    $"{Row.IdOf(casebook)}/{index:D5}",
                    casebook.Study.Id,
                    form.Site,
                    null,
                    new(
                        casebook.Participant.Id,
                        form.Site,
                        form.Visit.Id,
                        form.Instrument,
                        submission.Id,
                        submission.Completed.ToString(),
                        form.Status,
                        form.TimeUnverified,
                        submission.Scores,
                        submission.ScoreNotes
                    )
                    {
                        Occurrence = form.Id.OccurrenceOrNull,
                    }
                );
            }
        }
    }
}

public sealed class ScoreQueries(ViewReader views)
{
    /// <summary>By participant, and then in the order of the schedule.</summary>
    public Task<Outcome<Page<ScoreItem>>> ListAsync(
        Selection selection,
        Paging paging,
        CancellationToken cancellation
    ) => WithScaleAsync(selection, null, paging, cancellation);

    /// <summary>The same, of the forms in which that scale could be scored.</summary>
    public Task<Outcome<Page<ScoreItem>>> WithScaleAsync(
        Selection selection,
        string? scale,
        Paging paging,
        CancellationToken cancellation
    ) =>
        views.PageAsync(
            selection,
            paging,
            new RowFilter<ScoreItem>()
                .WhereItem("visit", item => item.Visit, selection.Visit)
                .WhereItem("instrument", item => item.Instrument, selection.Instrument)
                .WhereGiven(
                    "jsonb_extract_path_text(data, 'item', 'scores', ?) is not null",
                    row => row.Item.Scores.GetValueOrDefault(scale!) is not null,
                    scale
                ),
            cancellation
        );

    /// <summary>Every scale of every selected form, on one page.</summary>
    public Task<Page<ScoreSummary>> SummaryAsync(Selection selection, CancellationToken cancellation) =>
        views.FromTalliesAsync(
            ScoreMoments.View,
            selection,
            sites =>
            {
                var tally = Tally.Sum(sites.Select(site => site.Tally));
                IEnumerable<string> ScalesOf(FormId form) =>
                    selection
                        .Scope.Study.Versions.Reverse()
                        .SelectMany(protocol => protocol.Instruments.GetValueOrDefault(form.Instrument)?.ScoreIds ?? [])
                        .Distinct();
                return new Page<ScoreSummary>(
                    [
                        .. selection.Forms.SelectMany(ScalesOf, (form, scale) =>
                            ScoreMoments.Summarize(tally, form, scale)
                        ),
                    ],
                    null
                );
            },
            cancellation
        );
}
