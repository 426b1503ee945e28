using Marten;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Protocols;

namespace QorTrial.Trial.Participants;

/// <summary>
/// One value of an identifying item. This document is the only place that holds it, and events hold only its digest.
/// </summary>
/// <param name="Id">That digest.</param>
internal sealed record IdentifyingValue(string Id, string ParticipantKey, string Salt, FieldValue Value)
{
    public static void Register(StoreOptions options) =>
        options.Schema.For<IdentifyingValue>().DocumentAlias("identifying_value").Index(value => value.ParticipantKey);

    /// <summary>Queues what the events add or erase, in the session that will commit them.</summary>
    public static void Stage(IDocumentSession session, string participantKey, IEnumerable<ParticipantEvent> events)
    {
        foreach (var fact in events)
        {
            if (fact is IdentifiersErased)
            {
                session.DeleteWhere<IdentifyingValue>(value => value.ParticipantKey == participantKey);
            }
            foreach (var value in fact.NewValues())
            {
                if (value is { Digest: { } digest, Secret: { } secret })
                {
                    session.Store(new IdentifyingValue(digest, participantKey, secret.Salt, secret.Value));
                }
            }
        }
    }

    /// <summary>
    /// The same participants, with their identifying values readable. It reads nothing if they have none. A document
    /// that was tampered with no longer gives its digest, and so counts as erased.
    /// </summary>
    public static async ValueTask<List<Participant>> AttachAsync(
        IQuerySession session,
        List<Participant> participants,
        CancellationToken cancellation
    )
    {
        string[] digests = [.. participants.SelectMany(participant => participant.Digests).Distinct()];
        if (digests.Length == 0)
        {
            return participants;
        }
        var secrets = (await session.LoadManyAsync<IdentifyingValue>(cancellation, digests))
            .Select(found => new Secret(found.Salt, found.Value))
            .DistinctBy(secret => secret.Digest)
            .ToDictionary(secret => secret.Digest);
        return participants.ConvertAll(participant => participant.WithSecrets(secrets));
    }

    public override string ToString() => Id;
}
