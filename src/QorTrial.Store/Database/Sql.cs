using System.Runtime.CompilerServices;
using Npgsql;

namespace QorTrial.Store.Database;

/// <summary>
/// Plain SQL, for reads that must see rows as they are stored. Values go in as <c>$1</c>, <c>$2</c> and so on.
/// </summary>
internal static class Sql
{
    /// <summary>Streams the rows of one statement, and so of one snapshot, for as long as that takes.</summary>
    public static async IAsyncEnumerable<T> RowsAsync<T>(
        this NpgsqlDataSource database,
        string sql,
        object[] values,
        Func<NpgsqlDataReader, T> read,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await foreach (var row in connection.RowsAsync(sql, values, read, cancellation))
        {
            yield return row;
        }
    }

    public static async IAsyncEnumerable<T> RowsAsync<T>(
        this NpgsqlConnection connection,
        string sql,
        object[] values,
        Func<NpgsqlDataReader, T> read,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
        await using var rows = await command.ExecuteReaderAsync(cancellation);
        while (await rows.ReadAsync(cancellation))
        {
            yield return read(rows);
        }
    }

    /// <summary>Runs statements that take no values, for as long as that takes.</summary>
    public static async Task ExecuteAsync(this NpgsqlConnection connection, string sql, CancellationToken cancellation)
    {
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        await command.ExecuteNonQueryAsync(cancellation);
    }

    public static ValueTask<bool> HasTableAsync(
        this NpgsqlConnection connection,
        string table,
        CancellationToken cancellation
    ) =>
        connection
            .RowsAsync("select to_regclass($1) is not null", [table], row => row.GetBoolean(0), cancellation)
            .SingleAsync(cancellation);

    public static string? TextOrNull(this NpgsqlDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);
}
