using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;
using NodaTime.Text;
using QorTrial.Domain;

namespace QorTrial.Store.Json;

// Dates and instants fill most events. These read and write the usual ones without NodaTime's slower patterns, to the
// same JSON.

internal sealed class DateConverter : JsonConverter<LocalDate>
{
    private const int Length = 10;

    public override LocalDate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.ValueSpan.Length == Length && reader.TryGetDateTime(out var date)
            ? new(date.Year, date.Month, date.Day)
            : LocalDatePattern.Iso.Parse(reader.GetString()!.Trim()).Value;

    public override void Write(Utf8JsonWriter writer, LocalDate value, JsonSerializerOptions options)
    {
        Span<byte> text = stackalloc byte[Length];
        if (value.Year > 0 && value.ToDateOnly().TryFormat(text, out _, "O"))
        {
            writer.WriteStringValue(text);
        }
        else
        {
            writer.WriteStringValue(value.Iso());
        }
    }
}

internal sealed class InstantConverter : JsonConverter<Instant>
{
    private static readonly Instant YearOne = Instant.FromDateTimeOffset(DateTimeOffset.MinValue);

    /// <summary>
    /// The quick parser is exact only for a text of 20 to 28 characters: that has seconds, and no digit finer than a
    /// tick.
    /// </summary>
    public override Instant Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.ValueSpan is [.., (byte)'Z'] and { Length: >= 20 and <= 28 }
        && reader.TryGetDateTimeOffset(out var moment)
            ? Instant.FromDateTimeOffset(moment)
            : InstantPattern.ExtendedIso.Parse(reader.GetString()!).Value;

    public override void Write(Utf8JsonWriter writer, Instant value, JsonSerializerOptions options)
    {
        if (value >= YearOne && value.ToDateTimeUtc() is var moment && Instant.FromDateTimeUtc(moment) == value)
        {
            writer.WriteStringValue(moment);
        }
        else
        {
            writer.WriteStringValue(InstantPattern.ExtendedIso.Format(value));
        }
    }
}
