using JasperFx.Events;
using NodaTime;
using QorTrial.Application.Studies;
using QorTrial.Store.Events;

namespace QorTrial.Application.Past;

/// <summary>
/// A point in a study's history. A read as of it answers from what had been recorded by then, with
/// <paramref name="Moment"/> as now.
/// </summary>
/// <param name="Sequence">
/// The last event that counts, with the rest of its transaction; null counts all that was recorded by the moment.
/// </param>
public sealed record AsOf(Instant Moment, long? Sequence)
{
    /// <summary>The words that end a sentence of the audit trail about this point.</summary>
    internal string Describe() =>
        $", as of {(Sequence is { } sequence ? $"entry {sequence}" : $"{ProtocolWords.Time(Moment, DateTimeZone.Utc)} UTC")}";

    /// <summary>
    /// True if that event had been recorded by this point. <see cref="Of"/> then also includes the rest of its
    /// transaction.
    /// </summary>
    internal bool Includes(long sequence, Instant recordedAt) =>
        Sequence is { } last ? sequence <= last : recordedAt <= Moment;

    /// <summary>
    /// The part of one stream that had been recorded. The events of one transaction share their recording time.
    /// </summary>
    internal List<IEvent> Of(IEnumerable<IEvent> stream)
    {
        var events = stream.ToList();
        var until = events.FindLast(stored => Includes(stored.Sequence, stored.RecordedAt()))?.RecordedAt();
        return events.FindAll(stored => stored.RecordedAt() <= until);
    }
}
