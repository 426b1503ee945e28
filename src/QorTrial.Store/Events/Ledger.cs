using System.Security.Cryptography;
using System.Text.Json;
using Marten;
using NodaTime;
using QorTrial.Application.Storage;
using QorTrial.Store.Events;
using QorTrial.Store.Json;

namespace QorTrial.Application.Audit;

/// <summary>The only way in which events are appended: each with its actor, its recording time and its link.</summary>
public sealed class Ledger(TimeProvider clock)
{
    /// <summary>The server's time, to the microsecond that PostgreSQL keeps.</summary>
    public Instant Now => Instant.FromUnixTimeTicks((clock.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks / 10 * 10);

    /// <summary>
    /// Now, or just after the stream's last event if the clock is behind that. Two transactions of one stream therefore
    /// never share a time.
    /// </summary>
    internal Instant NowFor(StreamHead head) => Instant.Max(Now, head.RecordedAt + Duration.FromTicks(10));

    /// <summary>Queues the events in the session, and gives the stream's head after them.</summary>
    internal StreamHead Append(
        IDocumentSession session,
        StreamHead head,
        string actor,
        IEnumerable<object> facts,
        Instant? recordedAt = null
    )
    {
        var (now, version, link) = (recordedAt ?? NowFor(head), head.Version, head.Hash);
        var events = new List<object>();
        foreach (var fact in facts)
        {
            var salts = FreeTextPointers
                .In(fact)
                .ToDictionary(pointer => pointer, _ => RandomNumberGenerator.GetHexString(32, lowercase: true));
            using var payload = JsonSerializer.SerializeToDocument(fact, TrialJson.Options);
            link = Chain.Link(
                link,
                new(
                    0,
                    head.Stream,
                    ++version,
                    EventNames.Of(fact.GetType()),
                    actor,
                    Chain.Format(now),
                    payload.RootElement,
                    "",
                    salts
                )
            );

            var stored = session.Events.BuildEvent(fact);
            stored.Timestamp = now.ToDateTimeOffset();
            stored.SetHeader(Chain.ActorHeader, actor);
            stored.SetHeader(Chain.HashHeader, link);
            if (salts.Count > 0)
            {
                stored.SetHeader(Chain.SaltsHeader, salts);
            }

            events.Add(stored);
        }

        if (events.Count == 0)
        {
            return head;
        }

        _ =
            head.Version == 0
                ? session.Events.StartStream(head.Stream, events)
                : session.Events.Append(head.Stream, version, events);
        return new(head.Stream, version, link, now);
    }
}
