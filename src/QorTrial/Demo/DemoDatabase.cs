using Npgsql;
using QorTrial.Application.Storage;
using QorTrial.Store.Database;

namespace QorTrial.Demo;

/// <summary>
/// The mark that tells the demo's database from a real one. It lies in the database itself, and is given only to one
/// that no server has used, so that no stray file can get real data erased.
/// </summary>
internal sealed class DemoDatabase(string connectionString)
{
    private const string Erase = """
        do $$
        declare name text;
        begin
          for name in select nspname from pg_namespace where nspname !~ '^pg_' and nspname not in ('information_schema', 'qortrial_demo') loop
            execute format('drop schema %I cascade', name);
          end loop;
          create schema public;
          delete from qortrial_demo.seeded;
        end $$
        """;

    public async Task<bool> IsDemoAsync(CancellationToken cancellation) =>
        await RunAsync("select to_regnamespace('qortrial_demo') is not null", cancellation) is true;

    /// <summary>Marks an unused database as the demo's. False, and nothing is changed, if it is a real one.</summary>
    public async Task<bool> ClaimAsync(CancellationToken cancellation)
    {
        if (!await IsDemoAsync(cancellation) && !await IsUsedAsync(cancellation))
        {
            await RunAsync("create schema qortrial_demo create table seeded (at timestamptz not null)", cancellation);
        }

        // The table of an earlier release lacks this column.
        await RunAsync(
            "alter table if exists qortrial_demo.seeded add if not exists has_trial boolean not null default false",
            cancellation
        );
        return await IsDemoAsync(cancellation);
    }

    /// <summary>
    /// Keeps studies that were entered in full, after that time if one is given, and says so. Otherwise erases all but
    /// the mark.
    /// </summary>
    public async Task<bool> KeepOrEraseAsync(DateTimeOffset? after, CancellationToken cancellation)
    {
        if (
            await RunAsync("select at from qortrial_demo.seeded", cancellation) is DateTime seeded
            && (after is null || seeded > after)
        )
        {
            return true;
        }

        await RunAsync(Erase, cancellation);
        return false;
    }

    public Task MarkSeededAsync(CancellationToken cancellation) =>
        RunAsync("insert into qortrial_demo.seeded values (now(), true)", cancellation);

    /// <summary>
    /// False for studies that an earlier release entered, until the randomised trial has joined them in full.
    /// </summary>
    public async Task<bool> HasTrialAsync(CancellationToken cancellation) =>
        await RunAsync("select has_trial from qortrial_demo.seeded", cancellation) is true;

    public Task MarkTrialAddedAsync(CancellationToken cancellation) =>
        RunAsync("update qortrial_demo.seeded set has_trial = true", cancellation);

    private Task<NpgsqlConnection> ConnectAsync(CancellationToken cancellation) =>
        ServerPresence.ConnectAsync(new(connectionString, OnlyNode: true), cancellation);

    private async Task<bool> IsUsedAsync(CancellationToken cancellation)
    {
        await using var connection = await ConnectAsync(cancellation);
        return await StoreVersion.HasEventsTableAsync(connection, cancellation);
    }

    private async Task<object?> RunAsync(string sql, CancellationToken cancellation)
    {
        await using var connection = await ConnectAsync(cancellation);
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync(cancellation);
    }
}
