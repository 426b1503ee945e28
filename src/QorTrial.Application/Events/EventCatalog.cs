using System.Reflection;
using System.Text.Json;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Domain.Events;
using QorTrial.Store.Events;

namespace QorTrial.Application.Events;

/// <summary>
/// Every kind of event. They are found by their interface, so there is no list that one could be left out of.
/// </summary>
internal static class EventCatalog
{
    private static readonly JsonSerializerOptions Whole = new(TrialJson.Options)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>The projects that define events or documents: the domain, the store, the trial and this one.</summary>
    public static IReadOnlyList<Assembly> Assemblies { get; } =
    [
        .. new[] { typeof(IStoredEvent), typeof(Ledger), typeof(Gate), typeof(EventCatalog) }.Select(type =>
            type.Assembly
        ),
    ];

    /// <summary>By stored name.</summary>
    public static IReadOnlyDictionary<string, Type> Types { get; } =
        Assemblies
            .SelectMany(assembly => assembly.GetTypes())
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IStoredEvent)))
            .ToDictionary(EventNames.Of);

    /// <summary>Null for a type that this release does not know, or for data that does not fit its type.</summary>
    public static IStoredEvent? ReadFact(this AuditEntry entry)
    {
        try
        {
            return Types.TryGetValue(entry.Type, out var type)
                ? (IStoredEvent?)entry.Data.Deserialize(type, Whole)
                : null;
        }
        catch (Exception failure) when (failure is JsonException or FormatException)
        {
            return null;
        }
    }
}
