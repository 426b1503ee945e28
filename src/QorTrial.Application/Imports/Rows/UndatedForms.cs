using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Imports.Rows;

/// <summary>The date of a form whose file gives none.</summary>
internal static class UndatedForms
{
    /// <summary>
    /// The visit's target day. A row of a log and an unscheduled visit have none, and are dated today. Null if a
    /// scheduled visit has no target day yet.
    /// </summary>
    public static Moment? DateOf(Casebook casebook, FormRow row, RowValues values)
    {
        // If there is no such form, the participant is not enrolled or the visit is not theirs, and the decision says
        // so whatever the date.
        var form = casebook.FindForm(row.Form);
        var date =
            form is null ? casebook.Participant.ScreenedOn
            : row.Occurrence > 0 ? casebook.Today
            : form.Window?.Target;
        return date is not { } day ? null
            : row.Instrument.IsForm ? new(Possible(casebook, row, values, day), null, null)
            : new(day, null, null);
    }

    /// <summary>
    /// A form was not filled in before a date that it says is past, nor in the future, nor after a withdrawal. An
    /// identifying date does not count, since the form's own date enters the audit trail.
    /// </summary>
    private static LocalDate Possible(Casebook casebook, FormRow row, RowValues values, LocalDate day)
    {
        foreach (var (id, value) in values.Certain)
        {
            if (
                row.Instrument.FindItem(id) is { IsIdentifying: false } item
                && IsUpToToday(item)
                && value.Text is { Length: >= 10 } text
                && Dates.Parse(text[..10]) is { } past
                && past <= casebook.Today
            )
            {
                day = LocalDate.Max(day, past);
            }
        }

        day = LocalDate.Min(day, casebook.Today);
        return row.Visit == "" ? day : casebook.Participant.Withdrawals.Find(left => left.Bars(day))?.Date ?? day;
    }

    private static bool IsUpToToday(Item item) =>
        item.Limits.Max?.Text == Limits.Today || item.Expect.Max?.Text == Limits.Today;
}
