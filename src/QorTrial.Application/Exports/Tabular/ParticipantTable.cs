using QorTrial.Application.Exports.Source;
using QorTrial.Domain;
using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>A row for each person screened. Its columns are those that an import reads.</summary>
internal static class ParticipantTable
{
    public static Table Of(ExportSource source)
    {
        var (fields, milestones) = (source.OldFields, source.Milestones);
        Column[] columns =
        [
            new("id", "The participant's id"),
            new("site", "The site that looks after the participant"),
            new("screenedOn", "The date of the latest screening"),
            new("consentedOn", "The date of the first consent"),
            new("enrolledOn", "The date of enrollment"),
            .. fields.Select(field => new Column(field.Name, MeaningOf(field))),
            .. milestones.SelectMany(name =>
                new Column[]
                {
                    new(name, "The milestone's date"),
                    new($"{name}_planned", "yes while that date is only planned"),
                }
            ),
            new("withdrawnOn", "The date of the latest withdrawal"),
            new(
                "withdrawalReason",
                $"One of: {string.Join("; ", source.WithdrawalReasons.Select(reason => $"{reason.Id} ({reason.Text})").DefaultIfEmpty("none"))}"
            ),
            new("withdrawalNote", "The note on that withdrawal"),
            new("reinstatedOn", "The date from which follow-up went on after it"),
            new(
                "enrolledIneligible",
                "yes if the participant is enrolled, and was later found not to meet a criterion"
            ),
        ];
        return new("Participants", columns, exported => exported.IsOurs ? [RowOf(exported, fields, milestones)] : []);
    }

    private static Cell[] RowOf(ExportedParticipant exported, List<Field> fields, List<string> milestones)
    {
        // One row holds one withdrawal, and those that changed the schedule matter most.
        var person = exported.Participant;
        var left = person.Withdrawals.FindLast(withdrawal => !withdrawal.KeepsFollowUp)
            ?? person.Withdrawals.LastOrDefault();
        return
        [
            person.Id,
            person.Site,
            new(null, null, person.ScreenedOn),
            person.ConsentedOn,
            person.EnrolledOn,
            .. fields.Select(field => CellOf(field, person.Fields.GetValueOrDefault(field.Name))),
            .. milestones
                .Select(name => person.Milestones.GetValueOrDefault(name))
                .SelectMany(milestone => new Cell[] { milestone?.Date, Cell.Of(milestone?.Planned) }),
            left?.Date,
            left?.Reason,
            left is null ? null : exported.NoteOn(left),
            left?.ReinstatedOn,
            person is { EnrolledOn: not null, FailedCriteria.Count: > 0 } ? "yes" : null,
        ];
    }

    private static Cell CellOf(Field field, FieldValue? value) =>
        value switch
        {
            { Flag: { } flag } => Cell.Of(flag),
            { Text: { } text } when field.Type == FieldType.Date && Dates.Parse(text) is { } date => new(
                null,
                null,
                date
            ),
            _ => new(value?.Text, value?.Number, null),
        };

    private static string MeaningOf(Field field) =>
        field.Type switch
        {
            FieldType.Boolean => "yes or no",
            FieldType.Choice => $"One of: {string.Join("; ", field.Options)}",
            FieldType.Date => "A date",
            FieldType.Text => "Text",
            _ => (field.Type == FieldType.Integer ? "A whole number" : "A number")
                + (field.Min is { } min ? $", at least {ExportText.Of(min)}" : "")
                + (field.Max is { } max ? $", at most {ExportText.Of(max)}" : "")
                + (field.Unit is null ? "" : $" ({field.Unit})"),
        };
}
