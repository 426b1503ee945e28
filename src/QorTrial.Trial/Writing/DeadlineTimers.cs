using Marten;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using Wolverine;

namespace QorTrial.Trial.Writing;

/// <summary>
/// Sets a timer for each instant at which a form would become missed, when that instant first appears. Timers are never
/// cancelled: one that no longer matters still fires, and finds nothing to reconcile.
/// </summary>
internal sealed class DeadlineTimers(Ledger ledger) : IChangeReaction
{
    public async Task StageAsync(
        IDocumentSession session,
        IMessageBus bus,
        ParticipantChange change,
        WriteOrigin origin
    )
    {
        var after = change.After;
        foreach (var deadline in after.Schedule.Deadlines().Except(change.Before.Schedule.Deadlines()))
        {
            await bus.ScheduleAsync(
                new ParticipantDue(after.Study.Id, after.Participant.Key, deadline.ToDateTimeOffset()),
                (deadline - ledger.Now).ToTimeSpan()
            );
        }
    }
}
