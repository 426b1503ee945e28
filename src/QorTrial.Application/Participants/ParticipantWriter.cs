using QorTrial.Application.Alerts;
using QorTrial.Application.Audit;
using QorTrial.Application.Views;
using QorTrial.Trial.Writing;

namespace QorTrial.Application.Participants;

/// <summary>Hands the write path to Wolverine's handlers, whose parameters must be of public types.</summary>
public sealed class ParticipantWriter
{
    /// <summary>
    /// A writer that sets timers and queues alerts. The server's own has the reactions of every feature.
    /// </summary>
    public ParticipantWriter(Ledger ledger, AlertOutbox alerts, WritePace pace)
        : this(new WritePath(ledger, pace, [new DeadlineTimers(ledger), alerts])) { }

    internal ParticipantWriter(WritePath path) => Path = path;

    internal WritePath Path { get; }
}
