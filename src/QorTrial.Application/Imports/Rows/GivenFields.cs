using NodaTime;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Application.Imports.Rows;

/// <summary>Enters a row's participant fields. A blank says nothing, and so erases nothing.</summary>
internal static class GivenFields
{
    /// <summary>
    /// Screens with the fields of the version in force. Those that an amendment added are recorded afterwards.
    /// </summary>
    public static bool Screen(ParticipantImport import, string id, string site, LocalDate date, RowValues fields)
    {
        var (casebook, study) = (import.Casebook, import.Casebook.Study);
        var version = study.Latest.FindSite(site) is null ? study.Versions.Count : study.VersionInForce(site, date);
        var given = fields
            .Where(name => study.Version(version).FindField(name) is not null)
            .Filled(item => IsAsked(casebook.WithBlankScreening(id, site, date, version), fields, item));
        return import.Apply(new Screen(id, site, date, given.Values) { Missing = given.Missing, IsImported = true });
    }

    public static void Record(ParticipantImport import, RowValues fields)
    {
        var known = import.Participant;
        import.RemarkOnRemoved(fields, known.Fields);
        var changes = fields.ChangesTo(known.Fields, known.MissingFields, item =>
            IsAsked(import.Casebook, fields, item)
        );
        changes.RemoveAll(change => change.Given == default);
        if (changes.Count == 0)
        {
            return;
        }

        bool IsRecorded(Item item) => known.Fields.ContainsKey(item.Id) || known.MissingFields.ContainsKey(item.Id);

        var reason = import.ReasonFor([
            .. changes
                .Where(change => IsRecorded(change.Item))
                .Select(change => Difference.Of(change.Item, known.FieldsAsForm(), change.Given)),
        ]);

        // A value that the same row gave once, and that is gone, was blanked on purpose.
        changes.RemoveAll(change =>
            reason is null && (IsRecorded(change.Item) || import.WasUndone<ParticipantEvent>())
        );
        if (changes.Count > 0)
        {
            var given = RowValues.AsGiven(changes, known.MissingFields);
            import.Apply(new RecordFields(given.Values, reason) { Missing = given.Missing, IsImported = true });
        }
    }

    private static bool IsAsked(Casebook casebook, RowValues fields, Item item) =>
        ForeseenRecord.IsAsked(
            casebook.LogicWith(
                ForeseenRecord.Overlaid(casebook.Participant.FieldsAsForm(), fields, blankErases: false)
            ),
            item
        );
}
