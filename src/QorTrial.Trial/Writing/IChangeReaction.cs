using Marten;
using Wolverine;

namespace QorTrial.Trial.Writing;

/// <summary>
/// Something that a feature does whenever a participant changes, such as setting timers or queueing alerts. Register it
/// as a service, and <see cref="WritePath"/> calls it for every change that has events.
/// </summary>
internal interface IChangeReaction
{
    /// <summary>
    /// Queues the reaction in the session that will commit the events. It must not wait for anything outside.
    /// </summary>
    Task StageAsync(IDocumentSession session, IMessageBus bus, ParticipantChange change, WriteOrigin origin);
}
