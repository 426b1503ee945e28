using Npgsql;
using QorTrial.LocalPostgres;
using QorTrial.Tests.Support;
using static QorTrial.Tests.LocalPostgres.Scratch;

namespace QorTrial.Tests.LocalPostgres;

public sealed class PrivatePostgresTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_server_with_an_awkward_relative_path_under_a_closed_folder_is_private_and_keeps_its_data()
    {
        var folder = scratch[$"it's \"a\" $(trial), 연구; a=b \\ `x`/{new string('x', 120)}"];
        string socket;
        await using (var postgres = await StartAsync(Path.GetRelativePath(".", folder) + "/"))
        {
            await QueryAsync(postgres.ConnectionString, "CREATE TABLE kept AS SELECT '회복' AS word");
            socket = new NpgsqlConnectionStringBuilder(postgres.ConnectionString).Host;

            Assert.Equal(postgres.ConnectionString, PrivatePostgres.ConnectionStringOfRunning(folder));
            Assert.Contains($"(process {Environment.ProcessId})", await RefusalAsync(folder));
            Assert.Equal("qortrial", await QueryAsync(postgres.ConnectionString, "SELECT current_database()"));
            foreach (var closed in new[] { scratch.Folder, folder, socket })
            {
                Assert.Equal("drwx------", await PermissionsAsync(closed));
            }

            Assert.Equal("-rw-------", await PermissionsAsync(Path.Combine(folder, "postgres.password")));
            Assert.Equal("-rw-------", await PermissionsAsync(Path.Combine(folder, "postgres.connection")));
        }

        Assert.Null(PrivatePostgres.ConnectionStringOfRunning(folder));
        Assert.False(Directory.Exists(socket));
        Assert.Contains(
            "database system is shut down",
            await File.ReadAllTextAsync(Path.Combine(folder, "postgres/server.log"))
        );
        await using var again = await StartAsync(folder);
        Assert.Equal("회복", await QueryAsync(again.ConnectionString, "SELECT word FROM kept"));
    }

    [Fact]
    public async Task It_is_durable_and_opens_no_port() =>
        Assert.Equal(
            "data_checksums=on fsync=on listen_addresses= server_encoding=UTF8 synchronous_commit=on C",
            await QueryAsync(
                await TestPostgres.NewDatabaseAsync(),
                """
                SELECT string_agg(name || '=' || setting, ' ' ORDER BY name) || ' ' || (SELECT datcollate FROM pg_database WHERE datname = 'qortrial')
                FROM pg_settings WHERE name IN ('data_checksums', 'fsync', 'listen_addresses', 'server_encoding', 'synchronous_commit')
                """
            )
        );

    [Fact]
    public async Task A_wrong_password_is_refused()
    {
        var wrong = new NpgsqlConnectionStringBuilder(await TestPostgres.NewDatabaseAsync()) { Password = "wrong" };
        var refusal = await Assert.ThrowsAsync<PostgresException>(() => QueryAsync(wrong.ConnectionString, "SELECT 1"));
        Assert.Equal(PostgresErrorCodes.InvalidPassword, refusal.SqlState);
    }

    [Fact]
    public async Task It_leads_a_session_of_its_own_which_the_terminal_cannot_interrupt()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Reads /proc.");
        var id = await QueryAsync(
            await TestPostgres.NewDatabaseAsync(),
            @"SELECT split_part(pg_read_file('postmaster.pid'), E'\n', 1)"
        );
        Assert.Equal(id, (await File.ReadAllTextAsync($"/proc/{id}/stat")).Split(' ')[5]);
    }

    [Fact]
    public async Task A_file_in_place_of_the_folder_is_refused()
    {
        await File.WriteAllTextAsync(scratch["file"], "");
        Assert.StartsWith($"Cannot use {scratch["file"]} as the data folder", await RefusalAsync(scratch["file"]));
        Assert.Null(PrivatePostgres.ConnectionStringOfRunning(scratch["file"]));
    }

    [Fact]
    public async Task An_empty_path_is_refused() => Assert.Contains("--data needs", await RefusalAsync(""));

    [Theory]
    [InlineData("notes.txt", "mine", "is not a database of PostgreSQL 15 or later")]
    [InlineData("PG_VERSION", "9.6\n", "is not a database of PostgreSQL 15 or later")]
    [InlineData("PG_VERSION", "99\n", "made by PostgreSQL 99")]
    public async Task A_postgres_folder_that_cannot_be_opened_is_refused_and_left_alone(
        string file,
        string text,
        string cause
    )
    {
        Directory.CreateDirectory(scratch["postgres"]);
        await File.WriteAllTextAsync(scratch[$"postgres/{file}"], text);

        Assert.Contains(cause, await RefusalAsync(scratch.Folder));
        Assert.Equal([scratch[$"postgres/{file}"]], Directory.GetFileSystemEntries(scratch["postgres"]));
        Assert.False(FolderLock.IsHeld(scratch.Folder));
    }

    [Fact]
    public async Task A_start_cancelled_during_creation_leaves_no_half_made_database()
    {
        using var cancellation = new CancellationTokenSource();
        var starting = PrivatePostgres.StartAsync(scratch.Folder, TextWriter.Null, cancellation.Token);
        await UntilAsync(() =>
            Directory.GetDirectories(scratch.Folder).Any(draft => File.Exists(Path.Combine(draft, "PG_VERSION")))
        );
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => starting);
        Assert.False(Directory.Exists(scratch["postgres"]));
        Assert.False(FolderLock.IsHeld(scratch.Folder));
    }

    [Fact]
    public async Task Root_takes_the_first_account_that_exists_and_is_not_root()
    {
        Assert.SkipUnless(Environment.IsPrivilegedProcess, "Needs root.");
        Assert.Equal("nobody", (await Account.ChooseAsync(["no-such-account", "root", "nobody"])).Name);
        Assert.Contains(
            "useradd",
            (await Assert.ThrowsAsync<LocalPostgresException>(() => Account.ChooseAsync(["root"]))).Message
        );
    }
}
