using System.Diagnostics;
using QorTrial.LocalPostgres;
using static QorTrial.Tests.LocalPostgres.Scratch;

namespace QorTrial.Tests.LocalPostgres;

public sealed class RecoveryTests(StoppedCluster original) : IClassFixture<StoppedCluster>, IAsyncLifetime
{
    private const string AddRow = "INSERT INTO kept VALUES (2)";
    private const string CountRows = "SELECT count(*) FROM kept";

    private readonly Scratch scratch = new();

    private string Folder => scratch["data"];

    public async ValueTask InitializeAsync() => await original.CopyToAsync(Folder);

    public ValueTask DisposeAsync()
    {
        scratch.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task A_PostgreSQL_that_outlived_its_server_is_stopped_cleanly_and_replaced()
    {
        using var orphan = await OrphanWithSecondRowAsync();
        Assert.Null(PrivatePostgres.ConnectionStringOfRunning(Folder));

        await AssertStartsWithRowsAsync("2");
        await orphan.WaitForExitAsync();
        Assert.Equal(0, orphan.ExitCode);
    }

    [Fact]
    public async Task After_both_are_killed_committed_rows_remain_and_a_process_that_took_the_id_is_left_alone()
    {
        using var orphan = await OrphanWithSecondRowAsync();
        orphan.Kill();
        await orphan.WaitForExitAsync();
        using var bystander = Process.Start((await OpenAsync()).Account.Prepare(["/bin/sleep", "120"]));
        try
        {
            var pidFile = Path.Combine(Folder, "postgres/postmaster.pid");
            await File.WriteAllLinesAsync(
                pidFile,
                [$"{bystander.Id}", .. (await File.ReadAllLinesAsync(pidFile))[1..]]
            );

            await AssertStartsWithRowsAsync("2");
            Assert.False(bystander.HasExited);
        }
        finally
        {
            bystander.Kill();
        }
    }

    [Fact]
    public async Task A_PostgreSQL_killed_in_the_middle_of_a_query_is_started_again_at_the_same_address()
    {
        using var progress = new ProgressLog();
        await using var postgres = await PrivatePostgres.StartAsync(Folder, progress, default);
        await QueryAsync(postgres.ConnectionString, AddRow);
        var busy = QueryAsync(postgres.ConnectionString, "DO $$ BEGIN RAISE WARNING 'busy'; LOOP END LOOP; END $$");
        await UntilAsync(() => File.ReadAllText(Path.Combine(Folder, "postgres/server.log")).Contains("busy"));

        Libc.Send(PostmasterId(Folder), Signal.Kill);

        await Assert.ThrowsAnyAsync<Npgsql.NpgsqlException>(() => busy);
        await UntilAsync(() => progress.ToString().Contains("running again"));
        Assert.Equal("2", await QueryAsync(postgres.ConnectionString, CountRows));
    }

    [Fact]
    public async Task A_restart_that_fails_says_why_and_is_tried_again_ever_more_slowly()
    {
        using var progress = new ProgressLog();
        await using var postgres = await PrivatePostgres.StartAsync(Folder, progress, default);
        var settings = Path.Combine(Folder, "postgres/postgresql.auto.conf");
        await File.WriteAllTextAsync(settings, "no_such_setting = 1\n");

        Libc.Send(PostmasterId(Folder), Signal.Kill);
        await UntilAsync(() => progress.ToString().Contains("Trying again in 0.4 s"));
        await File.WriteAllTextAsync(settings, "");

        await UntilAsync(() => progress.ToString().Contains("running again"));
        Assert.Contains("no_such_setting", progress.ToString());
        Assert.Equal("1", await QueryAsync(postgres.ConnectionString, CountRows));
    }

    [Fact]
    public async Task Starting_a_copy_of_a_live_folder_leaves_the_original_running()
    {
        await using var postgres = await StartAsync(Folder);
        var id = PostmasterId(Folder);
        await RunAsync("cp", "-Rp", Folder, scratch["copy"]);

        await using var copy = await StartAsync(scratch["copy"]);
        await QueryAsync(copy.ConnectionString, AddRow);

        Assert.Equal(id, PostmasterId(Folder));
        Assert.Equal("1", await QueryAsync(postgres.ConnectionString, CountRows));
    }

    [Fact]
    public async Task A_PostgreSQL_started_by_hand_is_named_and_left_running()
    {
        var cluster = await OpenAsync();
        var socket = new SocketFolder(cluster.Identity);
        await socket.CreateAsync(cluster.Account);
        using var byHand = cluster.Account.StartIn(
            cluster.Folder,
            [cluster.Binaries.Postgres, "-h", "", "-k", socket.Path],
            "hand.log"
        );
        try
        {
            await UntilAsync(() =>
                PrivateFiles.Read(Path.Combine(cluster.Folder, "hand.log"))?.Contains("ready to accept") == true
            );
            Assert.Contains($"did not start (process {byHand.Id})", await RefusalAsync(Folder));
            Assert.False(byHand.HasExited);
        }
        finally
        {
            Libc.Send(byHand.Id, Signal.Interrupt);
            await byHand.WaitForExitAsync();
            socket.Discard();
        }
    }

    [Fact]
    public async Task A_lost_password_is_replaced()
    {
        File.Delete(Path.Combine(Folder, "postgres.password"));
        await AssertStartsWithRowsAsync("1");
    }

    [Fact]
    public async Task A_creation_that_was_cut_short_is_begun_again()
    {
        Directory.Move(Path.Combine(Folder, "postgres"), Path.Combine(Folder, "postgres.new-0123"));

        await using var postgres = await StartAsync(Folder);

        Assert.Equal("", await QueryAsync(postgres.ConnectionString, "SELECT to_regclass('kept')::text"));
        Assert.Equal([Path.Combine(Folder, "postgres")], Directory.GetDirectories(Folder));
    }

    private Task<Cluster> OpenAsync() =>
        Cluster.OpenAsync(Folder, BinarySearch.OnThisMachine(), TextWriter.Null, default);

    /// <summary>
    /// What <c>kill -9</c> of a server leaves: a running PostgreSQL and its connection file, with the lock free.
    /// </summary>
    private async Task<Process> OrphanWithSecondRowAsync()
    {
        var cluster = await OpenAsync();
        var socket = new SocketFolder(cluster.Identity);
        var connectionString = socket.ConnectionString(await cluster.PasswordAsync(default));
        var orphan = await Postmaster.StartAsync(cluster, socket, default);
        PrivateFiles.Write(Path.Combine(Folder, "postgres.connection"), connectionString);
        await QueryAsync(connectionString, AddRow);
        return orphan;
    }

    private async Task AssertStartsWithRowsAsync(string rows)
    {
        await using var postgres = await StartAsync(Folder);
        Assert.Equal(rows, await QueryAsync(postgres.ConnectionString, CountRows));
    }
}
