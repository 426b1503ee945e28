using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using NodaTime;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Web.Api;

/// <summary>
/// Checks JSON against a request's constructor before it is deserialized. The serializer stops at the first fault and
/// speaks of .NET types; this names every fault by its field. An unknown field is one, since ignoring it could lose
/// data.
/// </summary>
internal sealed class JsonShape
{
    private const string BadText = "Text cannot contain the character U+0000, or half of a surrogate pair.";
    private const string Number = "a number of up to 28 digits";
    private static readonly ConcurrentDictionary<Type, JsonTypeInfo> Shapes = [];
    private readonly List<Fault> faults = [];

    public static List<Fault> FaultsOf<T>(JsonElement json)
    {
        var shape = new JsonShape();
        shape.Check(json, typeof(T), nullable: false, "");
        return shape.faults;
    }

    public static IEnumerable<string> NamesOf(Type enumeration) =>
        Enum.GetNames(enumeration).Select(JsonNamingPolicy.CamelCase.ConvertName);

    /// <summary>Null for text that cannot be stored.</summary>
    private static string? TextOf<T>(T json, Func<T, string?> read)
    {
        try
        {
            return read(json) is { } text && !text.Contains('\0', StringComparison.Ordinal) ? text : null;
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Reading a decimal rounds without a word: 1e-40 becomes 0, which may be a valid answer.</summary>
    private static bool IsExact(JsonElement value)
    {
        static string Digits(string number) =>
            string.Concat(number.TakeWhile(sign => sign is not ('e' or 'E')).Where(char.IsAsciiDigit)).Trim('0');
        return value.ValueKind == JsonValueKind.Number
            && (
                value.TryGetInt64(out _)
                || (
                    value.TryGetDecimal(out var read)
                    && Digits(value.GetRawText()) == Digits(read.ToString(CultureInfo.InvariantCulture))
                )
            );
    }

    private static string? Expectation(JsonElement value, string? text, Type type) =>
        type switch
        {
            _ when type == typeof(decimal) => IsExact(value) ? null : Number,
            _ when type == typeof(int) => value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out _)
                ? null
                : "a whole number",
            _ when type == typeof(long) => value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out _)
                ? null
                : "a whole number",
            _ when type == typeof(bool) => value.ValueKind is JsonValueKind.True or JsonValueKind.False
                ? null
                : "true or false",
            _ when type == typeof(string) => text is not null ? null : "text in quotes",
            _ when type == typeof(LocalDate) => text is not null && Dates.Parse(text) is not null
                ? null
                : Dates.Expected,
            _ when type == typeof(Moment) => text is not null && Moment.Parse(text) is not null
                ? null
                : Moment.Expected,
            _ when type == typeof(FieldValue) => text is not null
            || IsExact(value)
            || value.ValueKind is JsonValueKind.True or JsonValueKind.False
                ? null
                : $"text, true, false, a list of codes or {Number}",
            { IsEnum: true } => NamesOf(type).Contains(text) ? null : $"one of {string.Join(", ", NamesOf(type))}",
            _ => throw new NotSupportedException($"A request cannot have a field of type {type}."),
        };

    private void Check(JsonElement value, Type declared, bool nullable, string path)
    {
        var info = Shapes.GetOrAdd(declared, static declared =>
            TrialJson.Options.GetTypeInfo(Nullable.GetUnderlyingType(declared) ?? declared)
        );
        switch (value.ValueKind, info.Kind)
        {
            case (JsonValueKind.Null, _) when !nullable:
                Add(path, "This is required, and cannot be null.");
                break;
            case (JsonValueKind.Null, _):
                break;
            case (JsonValueKind.Object, JsonTypeInfoKind.Object):
                CheckObject(value, info, path);
                break;
            case (JsonValueKind.Object, JsonTypeInfoKind.Dictionary):
                MembersOf(value, path)
                    .ForEach(member => Check(member.Value, info.ElementType!, nullable: true, member.Path));
                break;
            case (JsonValueKind.Array, JsonTypeInfoKind.Enumerable):
                foreach (var (index, element) in value.EnumerateArray().Index())
                {
                    Check(element, info.ElementType!, nullable: false, $"{path}[{index}]");
                }

                break;
            case (JsonValueKind.Array, _) when info.Type == typeof(FieldValue):
                foreach (var code in value.EnumerateArray())
                {
                    CheckValue(code, typeof(string), path);
                }
                break;
            case (_, JsonTypeInfoKind.None):
                CheckValue(value, info.Type, path);
                break;
            default:
                Add(path, info.Kind == JsonTypeInfoKind.Enumerable ? "Expected a list." : "Expected an object.");
                break;
        }
    }

    private void CheckValue(JsonElement value, Type type, string path)
    {
        var text = value.ValueKind == JsonValueKind.String ? TextOf(value, static value => value.GetString()) : null;
        if (value.ValueKind == JsonValueKind.String && text is null)
        {
            Add(path, BadText);
        }
        else if (Expectation(value, text, type) is { } expected)
        {
            Add(
                path,
                $"Expected {expected}, not {(text is null ? "" : "the text ")}{Quote.Of(text ?? value.GetRawText())}."
            );
        }
    }

    private void CheckObject(JsonElement value, JsonTypeInfo info, string path)
    {
        // A field that was added to a released request is a property with a setter, and is optional.
        var fields = info
            .Properties.Where(property => property.AssociatedParameter is not null || property.Set is not null)
            .ToDictionary(property => property.Name);
        var members = MembersOf(value, path);
        foreach (var member in members)
        {
            if (fields.TryGetValue(member.Name, out var field))
            {
                Check(
                    member.Value,
                    field.PropertyType,
                    field.AssociatedParameter?.IsNullable ?? field.IsSetNullable,
                    member.Path
                );
            }
            else
            {
                Add(member.Path, $"Unknown field. The fields are: {string.Join(", ", fields.Keys)}.");
            }
        }

        foreach (
            var (name, _) in fields.Where(pair =>
                pair.Value.AssociatedParameter is { HasDefaultValue: false }
                && !members.Exists(member => member.Name == pair.Key)
            )
        )
        {
            Add(Join(path, name), "This is required.");
        }
    }

    private List<(string Name, string Path, JsonElement Value)> MembersOf(JsonElement value, string path)
    {
        var (members, seen) = (
            new List<(string, string, JsonElement)>(value.GetPropertyCount()),
            new HashSet<string>(value.GetPropertyCount())
        );
        foreach (var member in value.EnumerateObject())
        {
            if (TextOf(member, static member => member.Name) is not { Length: <= 200 } name)
            {
                Add(path, $"A field's name has at most 200 characters. {BadText}");
            }
            else if (seen.Add(name))
            {
                members.Add((name, Join(path, name), member.Value));
            }
            else
            {
                Add(Join(path, name), "This is given twice.");
            }
        }

        return members;
    }

    private static string Join(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

    private void Add(string path, string message) => faults.Add(new(path.Length == 0 ? "body" : path, message));
}
