using Npgsql;
using QorTrial.Commands;
using QorTrial.Tests.Faults;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Commands;

public sealed class PoolerTests
{
    private const string Refusal = "pooler in transaction or statement mode";

    /// <param name="sessions">How many the pooler has open and unused when QorTrial comes.</param>
    [Theory]
    [InlineData("transaction", "", 0)]
    [InlineData("transaction", "", 4)]
    [InlineData("transaction", "server_round_robin = 1", 4)]
    [InlineData("transaction", "server_reset_query_always = 1", 1)]
    [InlineData("statement", "", 0)]
    public async Task A_pooler_that_shares_sessions_is_refused_at_the_start(string mode, string settings, int sessions)
    {
        await using var pooler = await Pooler.StartAsync(mode, settings);
        await OpenSessionsAsync(pooler, sessions);

        Assert.Contains(
            Refusal,
            await Tool.RunAsync(1, "projections", "rebuild", "--db", pooler.Url),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_server_runs_behind_a_pooler_in_session_mode_and_its_locks_hold()
    {
        await using var pooler = await Pooler.StartAsync("session", "server_round_robin = 1");
        await OpenSessionsAsync(pooler, 4);
        await using var server = new ServerProcess(
            ["serve", "--db", pooler.Url],
            ("QORTRIAL_BOOTSTRAP_TOKEN", TrialServer.AdminToken)
        );

        await (await server.AsAsync(TrialServer.AdminToken)).Get("/api/me").Ok();
        Assert.Contains(
            "A server is using this database",
            await Tool.RunAsync(1, "projections", "rebuild", "--db", pooler.Url),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task In_transaction_mode_a_server_and_an_update_of_time_zones_are_refused_and_a_backup_is_not()
    {
        using var scratch = new Scratch();
        await using var pooler = await Pooler.StartAsync("transaction");
        Assert.Contains(
            Refusal,
            await Tool.RunAsync(1, "serve", "--db", pooler.Url, "--urls", "http://127.0.0.1:0"),
            StringComparison.Ordinal
        );

        await Tool.RunAsync(0, "restore", StoredStudy.Newest, "--db", pooler.Direct);
        await File.WriteAllBytesAsync(scratch["rules.nzd"], ZoneFiles.Swapped("2999a"));
        Assert.Contains(
            Refusal,
            await Tool.RunAsync(1, "time-zones", "update", scratch["rules.nzd"], "--db", pooler.Url),
            StringComparison.Ordinal
        );
        await Tool.RunAsync(0, "time-zones", "show", "--db", pooler.Url);
        await Tool.RunAsync(0, "backup", scratch["copy.backup"], "--db", pooler.Url);
        Assert.Contains("synthetic-2", await File.ReadAllTextAsync(scratch["copy.backup"]), StringComparison.Ordinal);
        Assert.Contains(
            StoredStudy.Email,
            await Tool.RunAsync(0, "user", "list", "--db", pooler.Url),
            StringComparison.Ordinal
        );
    }

    /// <summary>Transactions that are open together need a session each.</summary>
    private static async Task OpenSessionsAsync(Pooler pooler, int count)
    {
        if (count > 0)
        {
            await using var client = new NpgsqlConnection(
                $"{LibpqParameters.ToSettings(PostgresUrl.Split(pooler.Url))};Pooling=false"
            );
            await client.OpenAsync();
            await using var transaction = await client.BeginTransactionAsync();
            await using var command = new NpgsqlCommand("select 1", client);
            await command.ExecuteNonQueryAsync();
            await OpenSessionsAsync(pooler, count - 1);
            await transaction.CommitAsync();
        }
    }
}
