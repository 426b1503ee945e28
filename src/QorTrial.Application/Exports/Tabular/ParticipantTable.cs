using QorTrial.Application.Exports.Source;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>A row for each person screened. An import reads all its columns but those of the randomisation.</summary>
internal static class ParticipantTable
{
    public static async Task<Table> OfAsync(ExportSource source)
    {
        var (milestones, own) = (source.Milestones, ItemColumns.Of(source.Fields, await source.ExplainedAsync()));
        var (fields, reasons) = (own.FindAll(column => !column.IsReason), own.FindAll(column => column.IsReason));
        var randomisation = RandomisationColumns.OfParticipants(source, flag => Cell.Of(flag), level => level);
        Column[] columns =
        [
            new("id", "The participant's id"),
            new("site", "The site that looks after the participant"),
            new("screenedOn", "The date of the latest screening"),
            new("consentedOn", "The date of the first consent"),
            new("enrolledOn", "The date of enrollment"),
            .. fields.Select(field => field with { Meaning = Codebook.MeaningOf(field, "yes or no") }),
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
            .. randomisation.Columns,
            .. reasons,
        ];
        return new("Participants", columns, exported =>
            exported.IsOurs ? [RowOf(exported, fields, milestones, randomisation, reasons)] : []
        );
    }

    private static Cell[] RowOf(
        ExportedParticipant exported,
        List<Column> fields,
        List<string> milestones,
        RandomisationColumns randomisation,
        List<Column> reasons
    )
    {
        // One row holds one withdrawal, and those that changed the schedule matter most.
        var (person, values) = (exported.Participant, exported.Participant.FieldsAsForm());
        var left = person.Withdrawals.FindLast(withdrawal => !withdrawal.KeepsFollowUp)
            ?? person.Withdrawals.LastOrDefault();

        // Programs that read this table expect a code that starts with a sign to be guarded, as any text is.
        Cell CellOf(Column column) => ItemColumns.CellOf(column, values, flag => Cell.Of(flag)) with { IsCode = false };

        return
        [
            person.Id,
            person.Site,
            new(null, null, person.ScreenedOn),
            person.ConsentedOn,
            person.EnrolledOn,
            .. fields.Select(CellOf),
            .. milestones
                .Select(name => person.Milestones.GetValueOrDefault(name))
                .SelectMany(milestone => new Cell[] { milestone?.Date, Cell.Of(milestone?.Planned) }),
            left?.Date,
            left?.Reason,
            left is null ? null : exported.NoteOn(left),
            left?.ReinstatedOn,
            person is { EnrolledOn: not null, FailedCriteria.Count: > 0 } ? "yes" : null,
            .. randomisation.CellsOf(exported),
            .. reasons.Select(CellOf),
        ];
    }
}
