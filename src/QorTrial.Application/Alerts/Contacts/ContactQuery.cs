using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Domain;
using QorTrial.Trial.Participants;
using QorTrial.Trial.Reading;

namespace QorTrial.Application.Alerts.Contacts;

/// <summary>Both are null when there are none.</summary>
public sealed record ContactView(string? Email, string? Language);

/// <summary>
/// Contact details identify a person, so only those who enter data at the participant's site may read them.
/// </summary>
public sealed class ContactQuery(IDocumentStore store, ParticipantStreams streams)
{
    private readonly ParticipantReader reader = new(streams);

    public async Task<Outcome<ContactView>> GetAsync(
        StudyScope scope,
        string participant,
        CancellationToken cancellation
    ) =>
        await (await FindAsync(scope, participant, cancellation)).Then<ContactView>(async stored =>
        {
            await using var session = store.QuerySession();
            var contact = await session.LoadAsync<Contact>(stored.Participant.Key, cancellation);
            return new ContactView(contact?.Email, contact?.Language);
        });

    internal async Task<Outcome<StoredParticipant>> FindAsync(
        StudyScope scope,
        string participant,
        CancellationToken cancellation
    )
    {
        var found = await reader.FindAsync(scope, participant, cancellation);
        return found.Refusal ?? scope.RefuseUnless(Right.Enter, found.Value!.Participant.Site) ?? found;
    }
}
