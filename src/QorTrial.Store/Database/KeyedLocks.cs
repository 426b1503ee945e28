namespace QorTrial.Application.Storage;

/// <summary>
/// Lets one task at a time work on a key within this process, which avoids transactions that would fail. Between nodes
/// the database decides. Different keys may share a lock, so never hold two locks of one instance: that could deadlock.
/// </summary>
public sealed class KeyedLocks
{
    private readonly SemaphoreSlim[] locks = [.. Enumerable.Range(0, 1024).Select(_ => new SemaphoreSlim(1))];

    public async Task<IDisposable> EnterAsync(string key, CancellationToken cancellation)
    {
        var turn = locks[(uint)key.GetHashCode(StringComparison.Ordinal) % locks.Length];
        await turn.WaitAsync(cancellation);
        return new Turn(turn);
    }

    private sealed class Turn(SemaphoreSlim held) : IDisposable
    {
        public void Dispose() => held.Release();
    }
}
