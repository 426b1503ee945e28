using Marten;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Trial.Participants;
using Wolverine;

namespace QorTrial.Trial.Writing;

/// <summary>
/// The one way in which participants change. The API, the pages, participants' links, imports and timers each describe
/// their write as a <see cref="ParticipantWrite"/>, and all of them pass the steps below.
/// </summary>
internal sealed class WritePath(Ledger ledger, WritePace pace, IEnumerable<IChangeReaction> reactions)
{
    public ParticipantLocks Locks { get; } = new();

    /// <summary>Gives one change for each participant of the write. After a refusal, nothing has been stored.</summary>
    /// <exception cref="Exception">
    /// Another writer came first, if <see cref="MessagingConfiguration.IsWriteConflict"/> says so. The write can then
    /// be tried again.
    /// </exception>
    public async Task<Outcome<List<ParticipantChange>>> WriteAsync(
        ParticipantWrite write,
        CancellationToken cancellation
    )
    {
        // 1. Authorise. This gives a permit, which step 5 asks again once the participant's site is known.
        var permit = await write.Author.AuthoriseAsync(write.Study);
        if (permit.IsRefused)
        {
            return permit.Refusal;
        }

        // 2. Validate, so that a malformed request waits for no lock and reads nothing.
        if (write.Command?.RefuseIfMalformed() is { } malformed)
        {
            return malformed;
        }

        // 3. Lock. A request first pauses if the views are falling behind, since it must hold no lock meanwhile.
        if (write.Origin == WriteOrigin.Request)
        {
            await pace.PauseAsync(cancellation);
        }

        using var locks = Locks.Begin();
        await write.Target.LockAsync(write.Study, locks, cancellation);

        // 4. Load.
        var participants = await write.Target.LoadAsync(write.Study, cancellation);
        var changes = participants.ConvertAll(stored => new ParticipantChange(
            stored,
            permit.Value,
            ledger.NowFor(stored.Head)
        ));

        foreach (var change in changes)
        {
            // 5. Decide.
            if (await write.DecideAsync(change) is { } refusal)
            {
                return refusal;
            }

            // 6. Reconcile formulas, deviations and queries. Rows of a file that change nothing must store nothing, so
            // those leave it to the timers.
            if (write.Origin != WriteOrigin.Import || change.Events.Count > 0)
            {
                change.Reconcile();
            }
        }

        // 7. Chain the events, and 8. commit them. Chaining waits until the transaction knows which session it will
        // use.
        await write.Transaction.CommitAsync(
            new([.. participants.Select(stored => stored.Study)], (session, bus) =>
                ChainAsync(write, changes, session, bus)
            )
        );
        return changes;
    }

    /// <summary>
    /// Queues the events in the session, together with all that must be stored with them or not at all.
    /// </summary>
    private async Task ChainAsync(
        ParticipantWrite write,
        List<ParticipantChange> changes,
        IDocumentSession session,
        IMessageBus bus
    )
    {
        foreach (var change in changes)
        {
            if (change.Events.Count > 0)
            {
                ledger.Append(session, change.Stored.Head, write.Author.Actor, change.Events, change.Before.Now);
                IdentifyingValue.Stage(session, change.Stored.Participant.Key, change.Events);
                write.Target.Stage(session, ledger, write.Author.Actor, change);
                foreach (var reaction in reactions)
                {
                    await reaction.StageAsync(session, bus, change, write.Origin);
                }
            }

            if (write.StageAlsoAsync is { } stageAlso)
            {
                await stageAlso(session, bus, change);
            }
        }
    }
}
