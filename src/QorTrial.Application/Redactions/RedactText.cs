using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Application.Audit;

/// <param name="Sequence">Of an event that holds the text.</param>
/// <param name="Path">Where in its data, as a JSON pointer. It may be left out if the event has one text only.</param>
/// <param name="Everywhere">
/// Also removes the same text from the study's other streams, such as other participants'.
/// </param>
public sealed record RedactionOrder(long Sequence, string Reason, string? Path = null, bool Everywhere = false);

/// <param name="Texts">Every place in <paramref name="Stream"/> from which the text was removed.</param>
/// <param name="OtherStreams">How many more streams lost it.</param>
/// <param name="Remaining">
/// The sequences of the first hundred events that still hold the text, alone or within a longer one.
/// </param>
public sealed record Redaction(
    string Stream,
    IReadOnlyList<TextPlace> Texts,
    int OtherStreams,
    IReadOnlyList<long> Remaining
);

/// <summary>
/// Removes a text that was entered by mistake from every event of its stream that holds it, and from the copies that
/// the server made.
/// </summary>
/// <param name="Study">Null for an event outside any study.</param>
public sealed record RedactText(Caller Caller, string? Study, RedactionOrder Order) : Request<Redaction>(Caller);

public static class RedactTextHandler
{
    public static Task<Outcome<Redaction>> Handle(
        RedactText request,
        Redactor redactor,
        CancellationToken cancellation
    ) => redactor.RedactAsync(request, cancellation);
}
