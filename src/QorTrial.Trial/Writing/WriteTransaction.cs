using Marten;
using QorTrial.Application.Participants;
using Wolverine;

namespace QorTrial.Trial.Writing;

/// <summary>
/// How a write is committed. A commit returns once it is durable, and a caller who hangs up does not abort it.
/// </summary>
internal sealed record WriteTransaction(Func<DecidedWrite, Task> CommitAsync)
{
    /// <summary>Stores nothing. The changes then show what the write would do.</summary>
    public static readonly WriteTransaction DryRun = new(_ => Task.CompletedTask);

    /// <summary>A transaction for this write alone.</summary>
    public static WriteTransaction Own(IDocumentSession session, IMessageBus bus) =>
        new(write => DecidedWrite.CommitAsync(session, bus, [write]));

    /// <summary>
    /// One transaction for this write and for the study's other writes that are waiting to commit. If it fails, each of
    /// them gets a write conflict.
    /// </summary>
    public static WriteTransaction Shared(IDocumentSession session, IMessageBus bus, SharedTrips trips) =>
        new(write => trips.CommitAsync(session, bus, write));
}
