using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using QorTrial.Domain.Instruments;

namespace QorTrial.Store.Json;

/// <summary>
/// A form's answers, which are most of what is stored. It gives the JSON of any other dictionary, but allocates far
/// less, chiefly by sharing the items' names between forms.
/// </summary>
internal sealed class AnswersConverter : JsonConverter<IReadOnlyDictionary<string, decimal>>
{
    [ThreadStatic]
    private static (List<string> Names, List<decimal> Values)? scratch;

    /// <summary>
    /// Names that were read lately, by their hash. It has no lock: if two threads write one slot, a name is merely
    /// allocated again.
    /// </summary>
    private readonly string?[] recent = new string?[4096];

    public override IReadOnlyDictionary<string, decimal> Read(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    )
    {
        var (names, values) =
            reader.TokenType == JsonTokenType.StartObject ? scratch ??= ([], []) : throw new JsonException();
        names.Clear();
        values.Clear();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            names.Add(NameAt(ref reader));
            reader.Read();
            values.Add(
                reader is { TokenType: JsonTokenType.Number, ValueSpan: [var digit] }
                    ? digit - '0'
                    : reader.GetDecimal()
            );
        }

        return NamedValues.Of<decimal>(CollectionsMarshal.AsSpan(names), CollectionsMarshal.AsSpan(values));
    }

    public override void Write(
        Utf8JsonWriter writer,
        IReadOnlyDictionary<string, decimal> value,
        JsonSerializerOptions options
    )
    {
        writer.WriteStartObject();
        foreach (var (name, answer) in value)
        {
            writer.WriteNumber(name, answer);
        }

        writer.WriteEndObject();
    }

    private string NameAt(ref Utf8JsonReader reader)
    {
        var hash = default(HashCode);
        hash.AddBytes(reader.ValueSpan);
        ref var slot = ref recent[(uint)hash.ToHashCode() % recent.Length];
        return slot is { } known && reader.ValueTextEquals(known) ? known : slot = reader.GetString()!;
    }
}
