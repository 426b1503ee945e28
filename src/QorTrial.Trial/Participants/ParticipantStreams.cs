using System.Runtime.CompilerServices;
using JasperFx.Events;
using Marten;
using QorTrial.Application.Studies;
using QorTrial.Domain.Participants;
using QorTrial.Store.Events;
using QorTrial.Trial.Participants;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Participants;

/// <summary>
/// Loads participants by folding their own short streams, so that no decision rests on a stored snapshot. It checks no
/// access: whatever is read for a caller goes through <c>ParticipantReader</c> instead.
/// </summary>
public sealed class ParticipantStreams(IDocumentStore store, StudyCatalog studies)
{
    internal const int StreamsAtOnce = 200;

    /// <summary>The study's ids that start with a text, normalized.</summary>
    internal async Task<HashSet<string>> IdsAsync(string study, string prefix, CancellationToken cancellation)
    {
        await using var session = store.QuerySession();
        return [.. await ParticipantKey.IndexOf(study).IdsAsync(session, prefix, cancellation)];
    }

    /// <summary>A key with no events gives a participant who is not screened.</summary>
    internal async Task<StoredParticipant> LoadAsync(
        IQuerySession session,
        string study,
        string key,
        CancellationToken cancellation
    )
    {
        var stored = await FoldAsync(
            study,
            key,
            await session.Events.FetchStreamAsync(Streams.OfParticipant(study, key), token: cancellation)
        );

        // A decision needs the identifying values, since formulas and checks may read them.
        return stored with
        {
            Participant = (await IdentifyingValue.AttachAsync(session, [stored.Participant], cancellation))[0],
        };
    }

    /// <summary>With their identifying values readable.</summary>
    internal async Task<Participant> IdentifyAsync(Participant participant, CancellationToken cancellation)
    {
        await using var session = store.QuerySession();
        return (await IdentifyingValue.AttachAsync(session, [participant], cancellation))[0];
    }

    /// <summary>
    /// By each id as it was given, in one read. An id that nobody has gives a participant who is not screened, with a
    /// new key.
    /// </summary>
    internal async Task<Dictionary<string, StoredParticipant>> LoadByIdsAsync(
        IQuerySession session,
        string study,
        IReadOnlyList<string> ids,
        CancellationToken cancellation
    )
    {
        var keyIds = ids.Distinct().ToDictionary(id => id, id => KeyIdOf(study, id));
        var histories = (
            await ParticipantKey.IndexOf(study).ReadAsync(session, [.. keyIds.Values], cancellation)
        ).ToList();
        var participants = await IdentifyingValue.AttachAsync(
            session,
            histories.ConvertAll(stream => StoredParticipant.Fold(new(KeyOf(stream.Key)), stream)),
            cancellation
        );
        var found = participants
            .Zip(histories, (participant, stream) => (Participant: participant, History: stream.ToList()))
            .ToDictionary(known => ParticipantKey.IdOf(study, known.Participant.Id));
        var theirs = await studies.GetAsync(
            study,
            found.Values.Select(known => known.Participant.ProtocolVersion).DefaultIfEmpty(1).Max()
        );
        return keyIds.ToDictionary(
            id => id.Key,
            id =>
            {
                var (participant, history) = found.TryGetValue(id.Value, out var known)
                    ? known
                    : (new(ParticipantKey.New()), []);
                return StoredParticipant.Of(theirs, participant, history);
            }
        );
    }

    internal async ValueTask<StoredParticipant> FoldAsync(string study, string key, IReadOnlyList<IEvent> events)
    {
        var participant = StoredParticipant.Fold(new(key), events);
        return StoredParticipant.Of(
            await studies.GetAsync(study, participant.IsScreened ? participant.ProtocolVersion : 1),
            participant,
            events
        );
    }

    /// <summary>An id that nobody has gives a new key, and no events.</summary>
    internal async Task<ParticipantEvents> ReadByIdAsync(string study, string id, CancellationToken cancellation)
    {
        await using var session = store.QuerySession();
        var found = await ParticipantKey.IndexOf(study).ReadAsync(session, [KeyIdOf(study, id)], cancellation);
        return found.SingleOrDefault() is { } stream
            ? new(KeyOf(stream.Key), [.. stream])
            : new(ParticipantKey.New(), []);
    }

    internal async Task<ParticipantEvents> ReadByKeyAsync(string study, string key, CancellationToken cancellation)
    {
        await using var session = store.QuerySession();
        return new(key, await session.Events.FetchStreamAsync(Streams.OfParticipant(study, key), token: cancellation));
    }

    /// <summary>
    /// Every participant, in the order of their ids, from one statement. Its connection is busy until the last has been
    /// taken.
    /// </summary>
    internal IAsyncEnumerable<ParticipantEvents> ReadAllAsync(string study, CancellationToken cancellation) =>
        ParticipantKey
            .IndexOf(study)
            .ReadAllAsync(store, cancellation)
            .Select(events => new ParticipantEvents(KeyOf(events[0].StreamKey!), events));

    /// <summary>The same in batches, which holds no connection while the caller works.</summary>
    internal async IAsyncEnumerable<ParticipantEvents> ReadAllInBatchesAsync(
        string study,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await using var session = store.QuerySession();
        var keys = await ParticipantKey.IndexOf(study).KeysAsync(session, cancellation);
        foreach (var batch in keys.Distinct().Chunk(StreamsAtOnce))
        {
            var events = await StreamReads.ManyAsync(
                session,
                Array.ConvertAll(batch, key => Streams.OfParticipant(study, key)),
                cancellation
            );
            foreach (var key in batch)
            {
                yield return new(key, [.. events[Streams.OfParticipant(study, key)]]);
            }
        }
    }

    /// <summary>
    /// A malformed id may hold characters that the database refuses, so it is replaced by one that finds nobody.
    /// </summary>
    private static string KeyIdOf(string study, string id) =>
        ParticipantId.FaultOf(id) is null ? ParticipantKey.IdOf(study, id) : "";

    private static string KeyOf(string stream) => Streams.AsParticipant(stream)!.Value.Key;
}

/// <summary>The whole stream of one participant, before any moment has been applied.</summary>
internal readonly record struct ParticipantEvents(string Key, IReadOnlyList<IEvent> Events);
