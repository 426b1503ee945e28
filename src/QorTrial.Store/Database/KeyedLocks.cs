namespace QorTrial.Application.Storage;

/// <summary>
/// Makes work on one key take turns within this process, which spares it failed transactions. Across nodes the database
/// decides. Keys share locks, so hold only one of an instance at a time.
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
