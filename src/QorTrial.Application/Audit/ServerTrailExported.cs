using QorTrial.Domain.Events;

namespace QorTrial.Application.Audit;

/// <summary>The events outside any study were handed out.</summary>
[StoredAs("server_trail_exported")]
internal sealed record ServerTrailExported : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) => new("The audit trail of accounts was exported.");
}
