using QorTrial.Domain;
using QorTrial.Domain.Events;

namespace QorTrial.Application.Audit;

/// <summary>Free text was removed from earlier events of this stream, together with its salts.</summary>
[StoredAs("text_redacted")]
public sealed record TextRedacted(IReadOnlyList<TextPlace> Texts, FreeText Reason) : IStoredEvent
{
    Sentence IStoredEvent.Describe(Terms terms) =>
        new(
            $"Free text was redacted: {string.Join(", ", Texts.Select(text => $"{text.Path} in event {text.Version}"))} of this stream.",
            Reason
        );
}

/// <summary>Where a text stands in a stream: an event's version, and a JSON pointer into its data.</summary>
public sealed record TextPlace(long Version, string Path);
