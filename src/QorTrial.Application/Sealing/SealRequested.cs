using QorTrial.Domain.Events;

namespace QorTrial.Application.Audit;

/// <summary>Someone asked for a seal. The seal covers the history up to and including this event.</summary>
[StoredAs("seal_requested")]
public sealed record SealRequested : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new("A seal was asked for, of the history up to this entry.");
}
