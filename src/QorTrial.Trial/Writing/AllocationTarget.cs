using Marten;
using QorTrial.Application.Audit;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;
using QorTrial.Store.Database;
using QorTrial.Store.Events;
using QorTrial.Trial.Blind;
using QorTrial.Trial.Participants;
using QorTrial.Trial.Studies;

namespace QorTrial.Trial.Writing;

/// <summary>
/// One participant together with their study's allocation, of which one write at a time has the use. The participant's
/// event and the blind's are committed in one transaction, each as the next version of its stream. So a crash or a
/// refusal uses no slot, and no two writes can use the same one.
/// </summary>
/// <param name="session">The write must be committed in this session, by itself.</param>
internal sealed class AllocationTarget(WriteTarget participant, BlindStreams blind, IDocumentSession session)
    : WriteTarget
{
    private StoredBlind stored = null!;

    public override async Task LockAsync(string study, ParticipantLocks.Held locks, CancellationToken cancellation)
    {
        await participant.LockAsync(study, locks, cancellation);

        // The stream's version alone would keep two nodes from using one slot, but a busy node could then win every
        // time. The lock in this process comes first, so that those who wait hold no connection.
        await locks.LockAllocationAsync(study, cancellation);
        await session.LockUntilEndAsync(Streams.OfBlind(study), cancellation);
    }

    public override async Task<List<StoredParticipant>> LoadAsync(string study, CancellationToken cancellation)
    {
        stored = await blind.LoadAsync(session, study, cancellation);
        return await participant.LoadAsync(study, cancellation);
    }

    /// <summary>The command for that request. Ask for it after loading.</summary>
    public Randomise CommandFor(RandomisationRequest request) =>
        new(request, stored.Allocator, BlindStreams.NewSalt(), Chain.DigestOf);

    public override void Stage(IDocumentSession committing, Ledger ledger, string actor, ParticipantChange change) =>
        ledger.Append(
            committing,
            stored.Head,
            actor,
            change.Events.OfType<ParticipantRandomised>().Select(drawn => drawn.Allocation!)
        );
}
