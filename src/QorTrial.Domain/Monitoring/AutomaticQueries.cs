using QorTrial.Domain.Forms;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Schedules;

namespace QorTrial.Domain.Monitoring;

/// <summary>
/// Automatic queries are reconciled, not accumulated: <see cref="Doubt"/> says which should stand, and this says what
/// it takes to get there.
/// </summary>
internal static class AutomaticQueries
{
    /// <summary>Those whose cause is gone first, and then the new ones in the order of the forms.</summary>
    public static List<ParticipantEvent> Difference(Casebook casebook)
    {
        var participant = casebook.Participant;
        var standing = participant
            .Queries.Where(query => query.HasCause)
            .ToDictionary(query => (query.Subject, query.Occurrence, query.Check));
        if (!casebook.HasLogic && standing.Count == 0)
        {
            return [];
        }

        var closedOn = new Dictionary<Participant, RecordLogic>(ReferenceEqualityComparer.Instance);
        bool HasChanged(Participant then, FormLogic form, Doubt doubt)
        {
            if (!closedOn.TryGetValue(then, out var record))
            {
                closedOn[then] = record = new(casebook.Study, then);
            }
            return record.Find(form.Filling.Form) is not { } was
                || doubt.RestsOn.Any(input => was.ValueOf(input) != form.ValueOf(input));
        }

        List<ParticipantEvent> ended = [],
            raised = [];
        foreach (var form in casebook.Logic.Forms)
        {
            var id = form.Filling.Form;
            foreach (var doubt in Doubt.In(form))
            {
                var subject = SubjectOf(id, doubt.Item);
                standing.Remove((subject, id.OccurrenceOrNull, doubt.Check), out var query);

                // One that a monitor closed is asked afresh only when a value that it rests on has changed since.
                if (doubt.IsCertain && (query is null || (query.ClosedOn is { } then && HasChanged(then, form, doubt))))
                {
                    if (query is not null)
                    {
                        ended.Add(new QueryLapsed(query.Id));
                    }
                    raised.Add(
                        new QueryRaisedV2(
                            participant.NextQueryId(raised.Count),
                            form.Filling.Site,
                            subject,
                            id.OccurrenceOrNull,
                            doubt.Check,
                            doubt.Text
                        )
                    );
                }
            }
        }
        return [.. standing.Values.Select(query => new QueryLapsed(query.Id)), .. ended, .. raised];
    }

    private static QuerySubject SubjectOf(FormId form, string? item) =>
        form.Instrument == "" ? new(item, null, null, null) : new(null, form.VisitOrNull, form.Instrument, item);
}
