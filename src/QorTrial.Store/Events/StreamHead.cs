using JasperFx.Events;
using NodaTime;

namespace QorTrial.Store.Events;

/// <summary>The end of a stream as it was read. An append fails if the stream has grown since.</summary>
internal sealed record StreamHead(string Stream, long Version, string Hash, Instant RecordedAt)
{
    public static StreamHead Empty(string stream) => new(stream, 0, Chain.Start, Instant.MinValue);

    public static StreamHead Of(string stream, IReadOnlyList<IEvent> events) =>
        events is [.., var last]
            ? new(stream, last.Version, last.GetHeader(Chain.HashHeader)?.ToString() ?? Chain.Start, last.RecordedAt())
            : Empty(stream);
}

internal static class StoredEvent
{
    public static Instant RecordedAt(this IEvent stored) => Instant.FromDateTimeOffset(stored.Timestamp);
}
