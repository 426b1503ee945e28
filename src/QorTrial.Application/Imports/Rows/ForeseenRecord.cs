using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Imports.Rows;

/// <summary>
/// A participant's record as it will be after all of their rows. Boxes that all hold 0 say "none of these" only if
/// their item was asked, and whether it was can depend on a form that comes later in the file.
/// </summary>
/// <param name="casebook">After the participant has been enrolled.</param>
internal sealed class ForeseenRecord(Casebook casebook, IReadOnlyList<ImportRow> rows)
{
    private RecordLogic Record => field ??= new(casebook.Study, casebook.Participant, Fillings());

    /// <summary>False also for an item that the form's version lacks.</summary>
    public static bool IsAsked(FormLogic? form, Item item) =>
        form?.Definition.FindItem(item.Id) is { IsHidden: false, IsRetired: false } known
        && form.Applies(known) == true;

    /// <summary>What is stored, with the row's cells in the place of its values.</summary>
    /// <param name="blankErases">False for fields, where a blank cell says nothing.</param>
    public static Submission Overlaid(Submission stored, RowValues row, bool blankErases)
    {
        var values = stored.Values.ToDictionary();
        foreach (var item in row.Items.Where(item => blankErases || row.Cells.ContainsKey(item.Id)))
        {
            values.Remove(item.Id);
        }

        return stored.WithValues(new Dictionary<string, FieldValue>(values.Concat(row.Certain)));
    }

    public bool IsAsked(FormId form, Item item) => IsAsked(Record.Find(form), item);

    private Dictionary<FormId, Submission> Fillings()
    {
        Dictionary<FormId, Submission> fillings = [];
        foreach (var row in rows.OfType<FormRow>().Where(row => row.MissedReason is null))
        {
            if (casebook.FindForm(row.Form) is not { } form)
            {
                continue;
            }

            var (values, definition) = (row.Values, casebook.DefinitionOf(form));
            var date = (row.CompletedAt ?? UndatedForms.DateOf(casebook, row, values))?.Date ?? casebook.Today;
            var before = form.Submission ?? Submission.Blank(row.Form, form.Site, new(date, null), 0);
            var filling = Overlaid(before, values, blankErases: true) with
            {
                ProtocolVersion = casebook.VersionOf(form),
            };

            // A questionnaire can be scored only by the definition that its answers were checked against.
            fillings[row.Form] =
                !definition.IsForm && definition.Digest == row.Instrument.Digest ? casebook.Scored(filling) : filling;
        }

        return fillings;
    }
}
