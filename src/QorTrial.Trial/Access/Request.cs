using QorTrial.Application.Access;

namespace QorTrial.Application.Storage;

/// <summary>
/// A Wolverine message that someone sends and waits for. Its handler answers with an outcome of
/// <typeparamref name="TAnswer"/>.
/// </summary>
public abstract record Request<TAnswer>(Caller Caller)
    where TAnswer : class
{
    /// <summary>
    /// Set when the caller gave an idempotency key. The handler remembers its answer through it, before it commits.
    /// </summary>
    public Idempotency? Idempotency { get; init; }

    /// <summary>
    /// Gives only the type's name, because Wolverine logs failed messages and trial data must never go into a log.
    /// </summary>
    public sealed override string ToString() => GetType().Name;
}
