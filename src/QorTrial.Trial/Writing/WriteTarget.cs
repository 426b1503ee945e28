using Marten;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using QorTrial.Trial.Participants;

namespace QorTrial.Trial.Writing;

/// <summary>
/// The participants that a write is about, and how to lock and load them. Each instance serves one write.
/// </summary>
internal abstract class WriteTarget
{
    public abstract Task LockAsync(string study, ParticipantLocks.Held locks, CancellationToken cancellation);

    public abstract Task<List<StoredParticipant>> LoadAsync(string study, CancellationToken cancellation);

    /// <summary>Queues what a change does to anything that was loaded besides the participant.</summary>
    public virtual void Stage(IDocumentSession committing, Ledger ledger, string actor, ParticipantChange change) { }

    /// <summary>One participant, by the key of their stream.</summary>
    internal sealed class ByKey(ParticipantStreams streams, IQuerySession session, string key) : WriteTarget
    {
        public override Task LockAsync(string study, ParticipantLocks.Held locks, CancellationToken cancellation) =>
            locks.LockKeyAsync(key, cancellation);

        public override async Task<List<StoredParticipant>> LoadAsync(string study, CancellationToken cancellation) =>
            [await streams.LoadAsync(session, study, key, cancellation)];
    }

    /// <summary>
    /// One participant, by the id that their site gave them. An id that nobody has gives a participant who is not
    /// screened.
    /// </summary>
    /// <param name="claimedId">The id that the participant will have afterwards.</param>
    internal sealed class ById(
        ParticipantStreams streams,
        SharedTrips trips,
        IQuerySession session,
        string id,
        string claimedId
    ) : WriteTarget
    {
        private StoredParticipant found = null!;
        private bool mayBeStale;

        public override async Task LockAsync(string study, ParticipantLocks.Held locks, CancellationToken cancellation)
        {
            // Lock the id first, so that two screenings cannot both claim it.
            await locks.LockIdAsync(study, claimedId, cancellation);

            // Other writers lock the key. The read that finds the key brings the whole participant, which usually saves
            // a second read.
            found = await trips.LoadByIdAsync(session, study, id);
            await locks.LockKeyAsync(found.Participant.Key, cancellation);
            mayBeStale = locks.HadToWait;
        }

        public override async Task<List<StoredParticipant>> LoadAsync(string study, CancellationToken cancellation) =>
            [mayBeStale ? await streams.LoadAsync(session, study, found.Participant.Key, cancellation) : found];
    }

    /// <summary>
    /// Many participants, in the order of the ids. They are not locked, because holding many locks could deadlock. If
    /// another writer changes one of them first, the commit fails with a write conflict.
    /// </summary>
    internal sealed class ByIds(ParticipantStreams streams, IQuerySession session, List<string> ids) : WriteTarget
    {
        public override Task LockAsync(string study, ParticipantLocks.Held locks, CancellationToken cancellation) =>
            Task.CompletedTask;

        public override async Task<List<StoredParticipant>> LoadAsync(string study, CancellationToken cancellation)
        {
            var loaded = await streams.LoadByIdsAsync(session, study, ids, cancellation);
            return ids.ConvertAll(id => loaded[id]);
        }
    }

    /// <summary>
    /// The participants as a dry run loaded them. If one has changed since, the commit fails with a write conflict.
    /// </summary>
    internal sealed class AsDecided(IEnumerable<KeptDecision> decisions) : WriteTarget
    {
        public override Task LockAsync(string study, ParticipantLocks.Held locks, CancellationToken cancellation) =>
            Task.CompletedTask;

        public override Task<List<StoredParticipant>> LoadAsync(string study, CancellationToken cancellation) =>
            Task.FromResult(decisions.Select(decision => decision.Stored).ToList());
    }
}
