using System.Collections;
using System.Text.Json.Serialization.Metadata;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Protocols;

namespace QorTrial.Store.Json;

/// <summary>
/// Finds where an event holds people's own words: every <see cref="FreeText"/>, and every field whose value is a
/// string.
/// </summary>
internal static class FreeTextPointers
{
    public static List<string> In(object fact) => WithValues(fact).ConvertAll(found => found.Path);

    public static List<(string Path, object Value)> WithValues(object fact)
    {
        var found = new List<(string Path, object Value)>();
        Visit(fact, "", found);
        return found;
    }

    private static bool MayHoldText(Type type) => type != typeof(string) && !type.IsValueType;

    private static void Visit(object? value, string pointer, List<(string Path, object Value)> found)
    {
        switch (value)
        {
            case FreeText or FieldValue { Text: not null }:
                found.Add((pointer, value));
                break;
            case null
            or string
            or ValueType
            or IReadOnlyDictionary<string, decimal>
            or IReadOnlyDictionary<string, decimal?>:
                break;
            case IDictionary members:
                foreach (string name in members.Keys)
                {
                    Visit(members[name], CanonicalJson.Pointer(pointer, name), found);
                }

                break;
            case IEnumerable elements:
                foreach (var (index, element) in elements.Cast<object?>().Index())
                {
                    Visit(element, $"{pointer}/{index}", found);
                }

                break;
            case var _ when TrialJson.Options.GetTypeInfo(value.GetType()) is { Kind: JsonTypeInfoKind.Object } shape:
                foreach (var property in shape.Properties.Where(property => MayHoldText(property.PropertyType)))
                {
                    Visit(property.Get?.Invoke(value), CanonicalJson.Pointer(pointer, property.Name), found);
                }

                break;
        }
    }
}
