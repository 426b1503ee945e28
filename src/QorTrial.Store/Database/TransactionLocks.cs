using Marten;

namespace QorTrial.Store.Database;

internal static class TransactionLocks
{
    /// <summary>
    /// Waits until no other transaction, on any node, holds that name, and then holds it until the session ends.
    /// </summary>
    public static async Task LockUntilEndAsync(
        this IDocumentSession session,
        string name,
        CancellationToken cancellation
    )
    {
        await session.BeginTransactionAsync(cancellation);
        await session.QueryAsync<int>(
            "select 1 from pg_advisory_xact_lock(hashtextextended(?, 0))",
            cancellation,
            name
        );
    }
}
