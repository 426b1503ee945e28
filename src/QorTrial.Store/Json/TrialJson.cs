using System.Globalization;
using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using QorTrial.Domain;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Store.Json;

namespace QorTrial.Application.Storage;

/// <summary>
/// The one JSON form of events, documents and the API. Stored data depends on it, so it only ever grows.
/// </summary>
public static class TrialJson
{
    public static readonly JsonSerializerOptions Options = Create();

    public static void Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Encoder = JavaScriptEncoder.Create(UnicodeRanges.All);

        // These two go first, to win over Marten's own converters for the same types. The stored JSON must be exactly
        // what the chain hashed.
        options.Converters.Insert(
            0,
            new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false)
        );
        options.Converters.Insert(0, new BigIntegerConverter());
        options.Converters.Add(new DateConverter());
        options.Converters.Add(new InstantConverter());
        options.Converters.Add(
            new TextConverter<Moment>(
                text => Moment.Parse(text) ?? throw new JsonException(),
                moment => moment.ToString()
            )
        );
        options.Converters.Add(new TextConverter<FreeText>(text => text, text => text.Value));
        options.Converters.Add(new FieldValueConverter());
    }

    /// <summary>The name by which JSON knows an enum's value.</summary>
    public static string Name<T>(this T value)
        where T : struct, Enum => Names<T>.ByValue[value];

    private static JsonSerializerOptions Create()
    {
        var options = new JsonSerializerOptions();
        Configure(options);
        options.MakeReadOnly(populateMissingResolver: true);
        return options;
    }

    private static class Names<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue = Enum.GetValues<T>()
            .ToDictionary(value => value, value => JsonNamingPolicy.CamelCase.ConvertName(value.ToString()));
    }

    private sealed class TextConverter<T>(Func<string, T> parse, Func<T, string> format) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(format(value));
    }

    private sealed class FieldValueConverter : JsonConverter<FieldValue>
    {
        public override FieldValue Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType switch
            {
                JsonTokenType.Number => FieldValue.Of(reader.GetDecimal()),
                JsonTokenType.String => FieldValue.Of(reader.GetString()!),
                JsonTokenType.StartArray => FieldValue.OfCodes(
                    JsonElement.ParseValue(ref reader).EnumerateArray().Select(code => code.GetString()!)
                ),
                JsonTokenType.StartObject => JsonElement.ParseValue(ref reader).TryGetProperty("digest", out var digest)
                    ? FieldValue.OfDigest(digest.GetString()!)
                    : throw new JsonException(),
                _ => FieldValue.Of(reader.GetBoolean()),
            };

        public override void Write(Utf8JsonWriter writer, FieldValue value, JsonSerializerOptions options)
        {
            switch (value)
            {
                case { Number: { } number }:
                    writer.WriteNumberValue(number);
                    break;
                case { Flag: { } flag }:
                    writer.WriteBooleanValue(flag);
                    break;
                case { Codes: { } codes }:
                    writer.WriteStartArray();
                    foreach (var code in codes)
                    {
                        writer.WriteStringValue(code);
                    }
                    writer.WriteEndArray();
                    break;
                case { Digest: { } digest }:
                    writer.WriteStartObject();
                    writer.WriteString("digest", digest);
                    writer.WriteEndObject();
                    break;
                default:
                    writer.WriteStringValue(value.Text);
                    break;
            }
        }
    }

    private sealed class BigIntegerConverter : JsonConverter<BigInteger>
    {
        public override BigInteger Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number
                ? reader.GetInt64()
                : BigInteger.Parse(reader.GetString()!, CultureInfo.InvariantCulture);

        public override void Write(Utf8JsonWriter writer, BigInteger value, JsonSerializerOptions options)
        {
            if (value.GetBitLength() < 63)
            {
                writer.WriteNumberValue((long)value);
            }
            else
            {
                writer.WriteStringValue(value.ToString(CultureInfo.InvariantCulture));
            }
        }
    }
}
