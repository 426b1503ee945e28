using Npgsql;

namespace QorTrial.Commands;

/// <summary>
/// Finds a pooler in transaction or statement mode. It hands a session from client to client, so an advisory lock
/// excludes nobody and a notification reaches the wrong listener, with no error to show for it.
/// </summary>
internal static class PoolerCheck
{
    /// <summary>A busy pooler could by chance give both clients their former sessions, but hardly so often.</summary>
    private const int Rounds = 20;

    /// <summary>
    /// Marks one connection's session, and then looks from that connection and from a second. A pooler that rotates its
    /// sessions loses the mark on the first. An idle one gives every client the same session, so the second sees it.
    /// </summary>
    public static async Task<bool> SharesSessionsAsync(
        NpgsqlConnection first,
        Func<Task<NpgsqlConnection>> connect,
        CancellationToken cancellation
    )
    {
        async Task<object?> AskAsync(NpgsqlConnection connection, string sql)
        {
            await using var command = new NpgsqlCommand(sql, connection);
            return await command.ExecuteScalarAsync(cancellation);
        }

        // PostgreSQL greets a client with the id of its process, whereas a pooler makes one up.
        if (first.ProcessID.Equals(await AskAsync(first, "select pg_backend_pid()")))
        {
            return false;
        }

        // The mark is a setting, because a lock that is left behind in a shared session could never be released.
        var mark = Guid.NewGuid().ToString("N");
        var isMarked = $"select current_setting('qortrial.session', true) is not distinct from '{mark}'";
        await using var second = await connect();
        await AskAsync(first, $"set qortrial.session = '{mark}'");
        for (var round = 0; round < Rounds; round++)
        {
            if (await AskAsync(first, isMarked) is false || await AskAsync(second, isMarked) is true)
            {
                return true;
            }
        }

        return false;
    }
}
