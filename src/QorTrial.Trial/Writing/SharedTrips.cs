using System.Collections.Concurrent;
using Marten;
using QorTrial.Store.Database;
using QorTrial.Trial.Participants;
using QorTrial.Trial.Writing;
using Wolverine;

namespace QorTrial.Application.Participants;

/// <summary>
/// Lets concurrent requests to one study share their trips to the database, which cost more than deciding does. Each
/// study has its own batches, so a study whose amendment holds back its commits delays no other.
/// </summary>
public sealed class SharedTrips(ParticipantStreams streams)
{
    internal static readonly int BatchesAtOnce = Math.Max(1, Environment.ProcessorCount / 2);

    private readonly ConcurrentDictionary<
        string,
        RequestBatcher<string, Dictionary<string, StoredParticipant>>
    > reads = [];
    private readonly ConcurrentDictionary<string, RequestBatcher<DecidedWrite, bool>> commits = [];

    /// <summary>The read begins after this call does, so it sees every change that was acknowledged before.</summary>
    internal async Task<StoredParticipant> LoadByIdAsync(IQuerySession session, string study, string id)
    {
        var loaded = await reads
            .GetOrAdd(study, _ => new(BatchesAtOnce))
            .RunAsync(id, ids => streams.LoadByIdsAsync(session, study, ids, CancellationToken.None));
        return loaded[id];
    }

    internal Task CommitAsync(IDocumentSession session, IMessageBus bus, DecidedWrite write) =>
        commits
            .GetOrAdd(write.Studies[0].Id, _ => new(BatchesAtOnce))
            .RunAsync(write, async writes =>
            {
                await DecidedWrite.CommitAsync(session, bus, writes);
                return true;
            });

    /// <summary>How many of the study's writes are waiting for a commit that is under way to end.</summary>
    internal int WaitingToCommit(string study) => commits.GetValueOrDefault(study)?.Waiting ?? 0;
}
