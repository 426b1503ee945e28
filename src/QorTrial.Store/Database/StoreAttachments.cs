using System.Runtime.CompilerServices;
using Marten;

namespace QorTrial.Store.Database;

/// <summary>
/// Lets what features register travel with the Marten store. Several classes that need it were released with
/// constructors that take only the store, so it cannot be injected into them.
/// </summary>
internal static class StoreAttachments
{
    /// <summary>The store's own instance of that type, which is made when it is first asked for.</summary>
    public static T Attached<T>(this IReadOnlyStoreOptions options)
        where T : class, new() => Of<T>.ByStore.GetValue(options, _ => new());

    public static void Attach<T>(this IReadOnlyStoreOptions options, T value)
        where T : class => Of<T>.ByStore.Add(options, value);

    private static class Of<T>
        where T : class
    {
        public static readonly ConditionalWeakTable<IReadOnlyStoreOptions, T> ByStore = [];
    }
}
