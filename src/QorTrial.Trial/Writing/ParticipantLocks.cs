using QorTrial.Application.Participants;
using QorTrial.Application.Storage;

namespace QorTrial.Trial.Writing;

/// <summary>
/// Makes writers to one participant wait for each other within this process, which spares them failed transactions.
/// Between processes, the version of the participant's stream decides.
/// </summary>
internal sealed class ParticipantLocks
{
    private readonly KeyedLocks ids = new();
    private readonly KeyedLocks keys = new();
    private readonly KeyedLocks allocations = new();

    public Held Begin() => new(this);

    /// <summary>
    /// For work on something that belongs to a participant and is no event of theirs, such as a link or a draft.
    /// </summary>
    public Task<IDisposable> LockAsync(string key, CancellationToken cancellation) =>
        keys.EnterAsync(key, cancellation);

    /// <summary>
    /// The locks of one write, which end together. Take at most one id, then at most one key, and then at most one
    /// study's allocation, or writers could deadlock.
    /// </summary>
    internal sealed class Held(ParticipantLocks locks) : IDisposable
    {
        private IDisposable? id;
        private IDisposable? key;
        private IDisposable? allocation;

        /// <summary>
        /// True if another writer held the key, and so may have changed the participant since they were read.
        /// </summary>
        public bool HadToWait { get; private set; }

        public async Task LockIdAsync(string study, string participant, CancellationToken cancellation) =>
            id = await locks.ids.EnterAsync(ParticipantKey.IdOf(study, participant), cancellation);

        public async Task LockKeyAsync(string participantKey, CancellationToken cancellation)
        {
            var locking = locks.LockAsync(participantKey, cancellation);
            HadToWait = !locking.IsCompleted;
            key = await locking;
        }

        public async Task LockAllocationAsync(string study, CancellationToken cancellation) =>
            allocation = await locks.allocations.EnterAsync(study, cancellation);

        public void Dispose()
        {
            allocation?.Dispose();
            key?.Dispose();
            id?.Dispose();
        }
    }
}
