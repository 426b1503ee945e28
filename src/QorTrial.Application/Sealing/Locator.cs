using System.Globalization;
using QorTrial.Application.Audit;
using QorTrial.Store.Events;

namespace QorTrial.Application.Sealing;

/// <summary>
/// Checksums that tell which events differ between two histories or, if too many do, which streams. An event's weight
/// leaves out its version and the link before it, so a chain that was computed again differs only where it was changed.
/// They only say where to look: the Merkle root decides.
/// </summary>
internal sealed class Locator
{
    private const int MostEvents = 64;
    private const int MostStreams = 16;

    private readonly Syndromes events = new(MostEvents);
    private readonly Dictionary<string, (long First, ulong Weight)> streams = [];

    /// <param name="payload">The hash of the entry's canonical data.</param>
    public void Add(AuditEntry entry, string payload)
    {
        var weight = ulong.Parse(
            Chain.Link(Chain.Start, entry with { Version = entry.Sequence }, payload).AsSpan(0, 16),
            NumberStyles.HexNumber,
            CultureInfo.InvariantCulture
        );
        var (first, sofar) = streams.GetValueOrDefault(entry.Stream, (entry.Sequence, 0UL));
        events.Add(entry.Sequence, weight);
        streams[entry.Stream] = (first, Syndromes.Join(sofar, weight));
    }

    public string Encode() => Convert.ToBase64String([.. events.Encode(), .. OfStreams().Encode()]);

    /// <summary>
    /// The sequences, up to the last, at which this history differs from the encoded one. None if there are too many to
    /// tell.
    /// </summary>
    public List<long> DifferingEvents(string encoded, long last) =>
        Decode(encoded) is { } theirs ? events.Differences(theirs, last) : [];

    /// <summary>
    /// As <see cref="DifferingEvents"/>, for whole streams: the sequence with which each begins, here or there.
    /// </summary>
    public List<long> DifferingStreams(string encoded, long last) =>
        Decode(encoded) is { } theirs ? OfStreams().Differences(theirs[events.Bytes..], last) : [];

    private byte[]? Decode(string encoded)
    {
        var bytes = new byte[events.Bytes + new Syndromes(MostStreams).Bytes];
        return Convert.TryFromBase64String(encoded, bytes, out var length) && length == bytes.Length ? bytes : null;
    }

    private Syndromes OfStreams()
    {
        var sums = new Syndromes(MostStreams);
        foreach (var (first, weight) in streams.Values)
        {
            sums.Add(first, weight);
        }

        return sums;
    }
}
