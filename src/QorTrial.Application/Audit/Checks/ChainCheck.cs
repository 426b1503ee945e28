using QorTrial.Application.Audit.Sealing;
using QorTrial.Application.Events;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Audit.Checks;

/// <summary>
/// Follows a study's events in the order of their sequence, from the database or from an export, and names each that
/// does not fit its chain or a seal. It keeps no event's data.
/// </summary>
/// <param name="study">
/// <see cref="Streams.Server"/> stands for the streams outside any study. Null goes by the first event.
/// </param>
/// <param name="hasBlind">True if the events come from the database, with those of the blind.</param>
internal sealed class ChainCheck(string? study, IEnumerable<Seal> seals, bool hasBlind = false)
{
    private static readonly string Redaction = EventNames.Of(typeof(TextRedacted));

    private readonly Dictionary<string, (EventPlace Place, string Hash)> heads = [];
    private readonly Dictionary<(string Stream, TextPlace Text), EventPlace> unlogged = [];
    private readonly SealCheck sealCheck = new(seals);
    private long lastSequence;
    private long unreadableAfter;
    private long events;
    private long redactions;
    private long blindEvents;

    public Problems Problems { get; } = new();

    private AllocationCheck Allocations => field ??= new(Problems, hasBlind);

    /// <summary>The sequence of the last event that was seen of a stream, or 0.</summary>
    public long LastOf(string stream) => heads.GetValueOrDefault(stream).Place.Sequence;

    public void Add(AuditEntry entry, long? line = null)
    {
        var known = heads.TryGetValue(entry.Stream, out var head);
        var place = new EventPlace(known ? head.Place.Stream : entry.Stream, entry.Version, entry.Sequence, line);
        var payload = Chain.PayloadOf(entry);

        // This comes first, so that a changed arm is named by its allocation before it is named by its hash.
        Allocations.Add(entry, payload, place);
        var (expected, link) = (head.Place.Version + 1, Chain.Link(head.Hash ?? Chain.Start, entry, payload));
        if (entry.Version > expected)
        {
            // An unreadable line may be the missing event, and is then the first thing to name.
            Problems.Add(
                new(
                    entry.Stream,
                    expected,
                    null,
                    $"The event is missing or out of place: the stream goes on with version {entry.Version}.",
                    line
                ),
                Math.Max(head.Place.Sequence, unreadableAfter)
            );
        }
        else if (entry.Version < expected)
        {
            Problems.Add(
                place.Has(
                    "The event is repeated, inserted or out of place: "
                        + $"its stream had reached version {head.Place.Version}."
                )
            );
        }
        else if (
            (
                link == entry.Hash
                    ? FaultOfTexts(entry)
                    : "The event does not match its hash: it was changed or inserted after the fact."
            ) is
            { } fault
        )
        {
            Problems.Add(place.Has(fault));
        }

        var blindOf = Streams.BlindOf(entry.Stream);
        if (
            !known
            && (Streams.StudyOf(entry.Stream) ?? blindOf ?? Streams.Server) is var owner
            && owner != (study ??= owner)
        )
        {
            Problems.Add(
                place.Has(
                    study == Streams.Server
                        ? "The event belongs to a study, and not to the history of the accounts."
                        : $"The event does not belong to the study {study}."
                )
            );
        }

        if (entry.Sequence <= lastSequence)
        {
            Problems.Add(place.Has($"The event is out of order: it stands after sequence {lastSequence}."));
        }

        if (entry.Version >= expected)
        {
            heads[place.Stream] = (place, entry.Hash);
        }

        FollowRedactions(entry, place);
        if (blindOf is null)
        {
            // A seal must fit the exports of blinded roles too, so it covers the blind's events only by their digests.
            sealCheck.Add(place, entry, payload, Problems);
        }

        (lastSequence, events, blindEvents) = (entry.Sequence, events + 1, blindEvents + (blindOf is null ? 0 : 1));
    }

    /// <summary>Something that should have been an event, where the next one was due.</summary>
    public void AddUnreadable(long line, string cause) =>
        Problems.Add(new(null, null, null, cause, line), unreadableAfter = lastSequence);

    /// <summary>Call it once, after the last event.</summary>
    public void Finish()
    {
        foreach (var ((_, text), place) in unlogged)
        {
            Problems.Add(place.Has($"The text at {text.Path} was removed, and no redaction is logged for it."));
        }

        if (study is null)
        {
            Problems.Add(new(null, null, null, "There is no event of any study."));
        }
        else if (study != Streams.Server && !heads.ContainsKey(Streams.OfStudy(study)))
        {
            Problems.Add(new(Streams.OfStudy(study), 1, null, "The event that created the study is missing."), 0);
        }

        Allocations.Finish();
        sealCheck.Finish(Problems);
    }

    public Verification Result() =>
        new(!Problems.Any, events, Problems.InOrder, redactions)
        {
            Allocations = Allocations.Result,
            BlindEvents = blindEvents,
        };

    /// <summary>
    /// A salt or digest of another length could swallow part of the text, or of the data beside it, and still give the
    /// same link.
    /// </summary>
    private static string? FaultOfTexts(AuditEntry entry)
    {
        static bool IsHex(string? text, int length) => text?.Length == length && text.All(char.IsAsciiHexDigitLower);

        return
            entry.Salts.Values.All(salt => IsHex(salt, 32))
            && entry.Redacted?.Values.All(digest => IsHex(digest, 64)) != false
            ? null
            : "The event was changed: one of its salts or digests is malformed.";
    }

    private void FollowRedactions(AuditEntry entry, EventPlace place)
    {
        foreach (var path in entry.Redacted?.Keys ?? [])
        {
            unlogged[(place.Stream, new(entry.Version, path))] = place;
        }

        if (entry.Type == Redaction && entry.ReadFact() is TextRedacted logged)
        {
            redactions++;
            foreach (var text in logged.Texts)
            {
                unlogged.Remove((place.Stream, text));
            }
        }
    }
}
