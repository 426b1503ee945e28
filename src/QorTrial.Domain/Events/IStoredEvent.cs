namespace QorTrial.Domain.Events;

/// <summary>
/// What every event states beside its definition, together with <see cref="StoredAsAttribute"/>. Events implement this
/// explicitly, which keeps its members out of their stored JSON and out of the public interface.
/// </summary>
internal interface IStoredEvent
{
    /// <summary>What the audit trail says about the event.</summary>
    Sentence Describe(Terms terms);
}

/// <summary>The name under which an event is stored. A released name, and the shape behind it, never changes.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class StoredAsAttribute(string name) : Attribute
{
    public string Name => name;
}
