using System.Diagnostics;
using JasperFx;
using Marten;
using Npgsql;
using QorTrial.Domain.Studies;
using QorTrial.Trial.Studies;
using Wolverine;

namespace QorTrial.Trial.Writing;

/// <summary>A write that waits only for its commit.</summary>
/// <param name="Studies">The study, as each of the write's decisions saw it.</param>
/// <param name="StageAsync">Queues the write in whichever session is to commit it.</param>
internal sealed record DecidedWrite(IReadOnlyList<Study> Studies, Func<IDocumentSession, IMessageBus, Task> StageAsync)
{
    private readonly Activity? trace = Activity.Current;

    /// <summary>
    /// Commits writes to one study in one transaction, provided that the study has not changed since they were decided.
    /// </summary>
    public static async Task CommitAsync(IDocumentSession session, IMessageBus bus, IReadOnlyList<DecidedWrite> writes)
    {
        var sent = false;
        try
        {
            StudyChangeGuard.Rely(session, writes.SelectMany(write => write.Studies));
            foreach (var write in writes)
            {
                await write.StageInOwnTraceAsync(session, bus);
            }

            sent = true;
            await session.SaveChangesAsync(CancellationToken.None);
        }
        catch (DocumentAlreadyExistsException)
        {
            // Marten's exception quotes the participant's id, and Wolverine would log it before trying again.
            throw new ConcurrencyException("Another node has claimed the participant's id, or the idempotency key.");
        }
        catch (Exception failure)
            when (writes.Count > 1
                && (!sent || failure.GetBaseException() is PostgresException { InvariantSeverity: "ERROR" })
            )
        {
            // Nothing was stored, so each write can be tried again alone. A lost connection is not caught here: nobody
            // then knows whether the transaction was committed, and every caller must be told so.
            throw new ConcurrencyException("A transaction that was shared with other changes failed.");
        }
    }

    /// <summary>
    /// Alerts record the current trace, which must be that of their own request. The runtime restores the caller's
    /// trace when this method returns.
    /// </summary>
    private async Task StageInOwnTraceAsync(IDocumentSession session, IMessageBus bus)
    {
        Activity.Current = trace;
        await StageAsync(session, bus);
    }
}
