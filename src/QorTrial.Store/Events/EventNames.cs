using System.Collections.Concurrent;
using System.Reflection;
using QorTrial.Domain.Events;

namespace QorTrial.Store.Events;

internal static class EventNames
{
    private static readonly ConcurrentDictionary<Type, string> Known = [];

    /// <summary>The name that the event's type states in its <see cref="StoredAsAttribute"/>.</summary>
    public static string Of(Type type) =>
        Known.GetOrAdd(type, static type =>
            type.IsAssignableTo(typeof(IStoredEvent)) && type.GetCustomAttribute<StoredAsAttribute>() is { } storedAs
                ? storedAs.Name
                : throw new InvalidOperationException($"The event {type.Name} needs both [StoredAs] and IStoredEvent.")
        );
}
