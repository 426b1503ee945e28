using System.Collections.Concurrent;
using System.Reflection;
using QorTrial.Domain.Events;

namespace QorTrial.Application.Storage;

internal static class EventNames
{
    private static readonly ConcurrentDictionary<Type, string> Known = [];

    /// <summary>The name that the event's type states in its <see cref="StoredAsAttribute"/>.</summary>
    public static string Of(Type type) => Known.GetOrAdd(
        type,
        static type => type.GetCustomAttribute<StoredAsAttribute>()?.Name ?? throw new InvalidOperationException($"The event {type.Name} needs a [StoredAs] attribute."));
}
