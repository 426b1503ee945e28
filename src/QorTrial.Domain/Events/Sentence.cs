using QorTrial.Application.Audit;

namespace QorTrial.Domain.Events;

/// <summary>An event in words. All of it is plain text, and may hold what users typed.</summary>
/// <param name="reason">The reason or note that was given.</param>
/// <param name="changes">The values that the event set or changed. Nulls among them are left out.</param>
internal sealed class Sentence(string text, FreeText? reason = null, params IEnumerable<ValueChange?> changes)
{
    public string Text => text;

    public string? Reason => reason?.Value;

    public IReadOnlyList<ValueChange> Changes { get; } = [.. changes.OfType<ValueChange>()];
}
