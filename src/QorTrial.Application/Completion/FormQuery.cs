using QorTrial.Application.SiteRisks;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Completion;

/// <summary>The forms that a figure of completion or of site risk counts.</summary>
public enum FormGroup
{
    /// <summary>Received or missed.</summary>
    Expected,
    Received,
    OnTime,
    Early,
    Late,
    Missed,

    /// <summary>Not due yet, or excused by a withdrawal.</summary>
    NotCounted,
    EnteredLate,
    StraightLined,
}

/// <summary>One form of someone enrolled, received or not.</summary>
/// <param name="Status">
/// Null while it is neither received nor missed, since its status then depends on the hour.
/// </param>
public sealed record FormItem(
    string Participant,
    string Site,
    string Visit,
    string Instrument,
    FormStatus? Status,
    string? CompletedAt,
    bool EnteredLate,
    bool StraightLined
)
{
    internal static IEnumerable<Row<FormItem>> RowsOf(Casebook casebook) =>
        casebook.Schedule.Forms.Select(
            (form, index) =>
            {
                var status =
                    form.Submission is not null || form.Status == FormStatus.Missed ? form.Status : (FormStatus?)null;
                return new Row<FormItem>(
                    $"{Row.IdOf(casebook)}/{index:D5}",
                    casebook.Study.Id,
                    form.Site,
                    status?.Name(),
                    new(
                        casebook.Participant.Id,
                        form.Site,
                        form.Visit.Id,
                        form.Instrument,
                        status,
                        form.Submission?.Completed.ToString(),
                        form.Submission is { } entered && SiteIndicator.IsEnteredLate(casebook.Study, entered),
                        form.Submission is { } answered
                            && !casebook.DefinitionOf(form).IsForm
                            && SiteIndicator.IsStraightLined(answered)
                    )
                );
            }
        );
}

public sealed class FormQuery(ViewReader views)
{
    /// <summary>By participant, and then in the order of the schedule. With no group, every scheduled form.</summary>
    public Task<Outcome<Page<FormItem>>> ListAsync(
        Selection selection,
        FormGroup? group,
        Paging paging,
        CancellationToken cancellation
    )
    {
        var filter = new RowFilter<FormItem>()
            .WhereItem("visit", item => item.Visit, selection.Visit)
            .WhereItem("instrument", item => item.Instrument, selection.Instrument);
        return views.PageAsync(
            selection,
            paging,
            group switch
            {
                null => filter,
                FormGroup.Expected => filter.Where("state is not null", row => row.State is not null),
                FormGroup.NotCounted => filter.Where("state is null", row => row.State is null),
                FormGroup.Received => filter.Where("data -> 'item' ->> 'completedAt' is not null", row =>
                    row.Item.CompletedAt is not null
                ),
                FormGroup.EnteredLate => filter.Where("data -> 'item' ->> 'enteredLate' = 'true'", row =>
                    row.Item.EnteredLate
                ),
                FormGroup.StraightLined => filter.Where("data -> 'item' ->> 'straightLined' = 'true'", row =>
                    row.Item.StraightLined
                ),
                { } status => filter.WhereState(status.Name()),
            },
            cancellation
        );
    }
}
