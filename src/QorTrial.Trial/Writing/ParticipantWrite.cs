using Marten;
using QorTrial.Domain;
using QorTrial.Domain.Participants.Commands;
using Wolverine;

namespace QorTrial.Trial.Writing;

internal enum WriteOrigin
{
    /// <summary>A command from the API or from a page.</summary>
    Request,

    /// <summary>A form that a participant answered through their link.</summary>
    Link,
    Import,
    Timer,
}

/// <summary>All that differs from one writer to another. <see cref="WritePath"/> does the rest.</summary>
internal sealed class ParticipantWrite
{
    public required string Study { get; init; }

    public required WriteOrigin Origin { get; init; }

    public required Author Author { get; init; }

    /// <summary>
    /// The command, if it is known before the participant has been loaded. It is then validated at once.
    /// </summary>
    public ParticipantCommand? Command { get; init; }

    public required WriteTarget Target { get; init; }

    /// <summary>
    /// Applies the commands to one participant. It is called for each participant in turn, and a refusal ends the whole
    /// write.
    /// </summary>
    public required Func<ParticipantChange, ValueTask<Refusal?>> DecideAsync { get; init; }

    /// <summary>
    /// Queues whatever else this writer stores in the same transaction, such as the answer to an idempotency key.
    /// </summary>
    public Func<IDocumentSession, IMessageBus, ParticipantChange, ValueTask>? StageAlsoAsync { get; init; }

    public required WriteTransaction Transaction { get; init; }
}
