using Marten;
using QorTrial.Domain.Participants.Events;
using QorTrial.Trial.Writing;
using Wolverine;

namespace QorTrial.Application.Links;

/// <summary>When a participant's identifiers are erased, deletes their drafts of the forms that ask for any.</summary>
internal sealed class DraftErasure : IChangeReaction
{
    public Task StageAsync(IDocumentSession session, IMessageBus bus, ParticipantChange change, WriteOrigin origin)
    {
        if (change.Events.Any(fact => fact is IdentifiersErased))
        {
            var key = change.After.Participant.Key;
            var forms = change
                .After.Study.Versions.SelectMany(protocol => protocol.Instruments.Values)
                .Where(form => form.Items.Any(item => item.IsIdentifying))
                .Select(form => form.Id)
                .Distinct()
                .ToList();
            session.DeleteWhere<Draft>(draft => draft.ParticipantKey == key && forms.Contains(draft.Instrument));
        }
        return Task.CompletedTask;
    }
}
