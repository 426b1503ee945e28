using QorTrial.Application.Audit.Sealing;
using QorTrial.Application.Sealing;

namespace QorTrial.Application.Audit.Checks;

/// <summary>
/// Holds a history against seals as it goes by, and locates what differs from the first seal that it breaks.
/// </summary>
internal sealed class SealCheck(IEnumerable<Seal> seals)
{
    private readonly Queue<(Seal Seal, Checkpoint Point, bool IsEnd)> ahead = new(
        seals
            .SelectMany(seal =>
                seal.Checkpoints.Select(point => (seal, point, false))
                    .Append((seal, point: new Checkpoint(seal.Sequence, seal.Count, seal.Root), true))
            )
            .OrderBy(mark => mark.point.Sequence)
    );

    private readonly HistoryDigest digest = new();
    private readonly List<EventPlace> places = [];
    private bool disordered;
    private long soundUpTo;
    private long? brokenBy;

    public void Add(EventPlace place, AuditEntry entry, string payload, Problems problems)
    {
        PassBefore(place.Sequence, problems);
        if (ahead.Count > 0)
        {
            disordered |= places.Count > 0 && place.Sequence <= places[^1].Sequence;
            digest.Add(entry, payload);
            places.Add(place);
        }
    }

    public void Finish(Problems problems) => PassBefore(long.MaxValue, problems);

    private void PassBefore(long sequence, Problems problems)
    {
        while (ahead.TryPeek(out var mark) && mark.Point.Sequence < sequence)
        {
            ahead.Dequeue();
            var holds = digest.Count == mark.Point.Count && digest.Root == mark.Point.Root;
            (soundUpTo, brokenBy) = holds
                ? (mark.Point.Sequence, null)
                : (soundUpTo, brokenBy ?? (long?)mark.Point.Sequence);
            if (mark.IsEnd && !holds)
            {
                Locate(mark.Seal, problems);
                ahead.Clear();
            }
        }
    }

    private void Locate(Seal seal, Problems problems)
    {
        // Out of order, events that are merely elsewhere would be called missing.
        var events = disordered ? [] : digest.Locator.DifferingEvents(seal.Locator, seal.Sequence);
        Name(
            events,
            "The event is not as it was sealed: it was changed, inserted or moved.",
            "The seal covers an event with this sequence, which is missing.",
            problems
        );
        if (events.Count == 0 && !disordered)
        {
            LocateRoughly(seal, problems);
        }

        problems.Add(
            new(
                null,
                null,
                null,
                $"The history does not match the seal of {seal.SealedAt}, "
                    + $"which covers {seal.Count} events up to sequence {seal.Sequence}; {digest.Count} were found."
                    + (
                        events.Count > 0
                            ? ""
                            : $" The first difference is after sequence {soundUpTo}, and no later than {brokenBy}."
                    )
            )
        );
    }

    /// <summary>For more differing events than can be named one by one.</summary>
    private void LocateRoughly(Seal seal, Problems problems)
    {
        // A seal ends at an event, so a history that stops short of it has lost its tail.
        if (places is [.., var last] && last.Sequence < seal.Sequence && brokenBy > last.Sequence)
        {
            problems.Add(
                last.Has(
                    "The sealed history is cut off after this event: "
                        + $"nothing follows it up to sequence {seal.Sequence}."
                )
            );
            return;
        }

        Name(
            digest.Locator.DifferingStreams(seal.Locator, seal.Sequence),
            "The stream that begins with this event is not as it was sealed.",
            "The seal covers a stream that began with this sequence, which is missing.",
            problems
        );
    }

    private void Name(List<long> sequences, string ifFound, string ifMissing, Problems problems)
    {
        var missing = sequences.ToHashSet();
        foreach (var place in places.Where(place => missing.Remove(place.Sequence)))
        {
            problems.Add(place.Has(ifFound));
        }

        foreach (var sequence in missing)
        {
            problems.Add(new(null, null, sequence, ifMissing));
        }
    }
}
