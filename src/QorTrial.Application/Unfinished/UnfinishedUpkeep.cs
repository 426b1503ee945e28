using Marten;
using QorTrial.Domain.Participants.Events;
using QorTrial.Trial.Writing;
using Wolverine;

namespace QorTrial.Application.Unfinished;

/// <summary>
/// Deletes an unfinished form once the form is submitted, by whatever way, and all of a participant's when their
/// identifying values are erased. The rest follow the participant's id and site.
/// </summary>
internal sealed class UnfinishedUpkeep : IChangeReaction
{
    public async Task StageAsync(
        IDocumentSession session,
        IMessageBus bus,
        ParticipantChange change,
        WriteOrigin origin
    )
    {
        var (before, after, key) = (change.Before.Participant, change.After.Participant, change.After.Participant.Key);
        if (!before.IsScreened)
        {
            return;
        }
        if (change.Events.Any(fact => fact is IdentifiersErased))
        {
            session.DeleteWhere<UnfinishedForm>(form => form.ParticipantKey == key);
            return;
        }

        // A log's unfinished row is not tied to a number, so the page that submits it deletes it.
        string[] submitted =
        [
            .. after
                .Submissions.Skip(before.Submissions.Count)
                .Where(form =>
                    !form.IsLogRow
                    && change.After.Study.Version(form.ProtocolVersion).Instruments[form.Instrument].IsForm
                )
                .Select(form => UnfinishedForm.IdOf(key, form.Form)),
        ];
        if (submitted.Length > 0)
        {
            session.DeleteWhere<UnfinishedForm>(form => form.Id.IsOneOf(submitted));
        }
        if ((before.Id, before.Site) != (after.Id, after.Site))
        {
            var forms = await session.Query<UnfinishedForm>().Where(form => form.ParticipantKey == key).ToListAsync();
            foreach (var form in forms.Where(form => !submitted.Contains(form.Id)))
            {
                session.Store(form with { Participant = after.Id, Site = after.Site });
            }
        }
    }
}
