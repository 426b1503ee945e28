using System.Collections.Concurrent;
using System.Security.Cryptography;
using Marten;
using QorTrial.Domain.Allocation;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Trial.Blind;

/// <summary>A study's allocation, with the last event of the stream that it was folded from.</summary>
internal sealed record StoredBlind(Allocator Allocator, StreamHead Head);

/// <summary>
/// The only code that reads a blind's stream for its meaning. It checks no access: an arm reaches a caller through
/// <c>ArmReader</c> alone.
/// </summary>
internal sealed class BlindStreams(IDocumentStore store)
{
    /// <summary>Each study's fold as it was last read, so that a read costs only the events that came since.</summary>
    private readonly ConcurrentDictionary<string, StoredBlind> folded = [];

    public static string NewSalt() => RandomNumberGenerator.GetHexString(32, lowercase: true);

    public static string NewSeed() => RandomNumberGenerator.GetHexString(64, lowercase: true);

    /// <summary>With every event that was committed before this call, on any node.</summary>
    public async Task<StoredBlind> LoadAsync(IQuerySession session, string study, CancellationToken cancellation)
    {
        var stream = Streams.OfBlind(study);
        var known = folded.GetValueOrDefault(study) ?? new(Allocator.Empty, StreamHead.Empty(stream));

        // The last event that is known is read again. If it is gone or differs, the database was put back to an earlier
        // state under this process, and the fold starts afresh.
        var events = await session.Events.FetchStreamAsync(
            stream,
            fromVersion: known.Head.Version,
            token: cancellation
        );
        if (known.Head.Version > 0 && StreamHead.Of(stream, [.. events.Take(1)]) != known.Head)
        {
            folded.TryRemove(study, out _);
            return await LoadAsync(session, study, cancellation);
        }

        var now = new StoredBlind(
            events
                .Where(stored => stored.Version > known.Head.Version)
                .Select(stored => stored.Data)
                .OfType<BlindEvent>()
                .Aggregate(known.Allocator, (allocator, fact) => allocator.Apply(fact)),
            StreamHead.Of(stream, events)
        );
        return folded.AddOrUpdate(study, now, (_, other) => other.Head.Version > now.Head.Version ? other : now);
    }

    public async Task<StoredBlind> LoadAsync(string study, CancellationToken cancellation)
    {
        await using var session = store.QuerySession();
        return await LoadAsync(session, study, cancellation);
    }

    /// <summary>The arm of an allocation that has been committed. It reads nothing if the last read held it.</summary>
    public async ValueTask<string> ArmAsync(string study, int number) =>
        folded.GetValueOrDefault(study)?.Allocator.Arms.ElementAtOrDefault(number - 1)
        ?? (await LoadAsync(study, CancellationToken.None)).Allocator.Arms.ElementAtOrDefault(number - 1)
        ?? throw new InvalidOperationException($"The blind of {study} lacks allocation {number}. Verify the study.");
}
