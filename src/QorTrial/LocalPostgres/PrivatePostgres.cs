using System.ComponentModel;
using System.Diagnostics;

namespace QorTrial.LocalPostgres;

/// <summary>A durable PostgreSQL in a data folder, which nobody else can reach, kept running until disposed.</summary>
internal sealed class PrivatePostgres : IAsyncDisposable
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);

    private readonly FolderLock claim;
    private readonly Cluster cluster;
    private readonly SocketFolder socket;
    private readonly TextWriter progress;
    private readonly CancellationTokenSource stopping = new();
    private Task watching = Task.CompletedTask;
    private int disposed;

    private PrivatePostgres(FolderLock claim, Cluster cluster, string password, TextWriter progress)
    {
        this.claim = claim;
        this.cluster = cluster;
        this.progress = progress;
        socket = new SocketFolder(cluster.Identity);
        ConnectionString = socket.ConnectionString(password);
    }

    /// <summary>The database <c>qortrial</c>, as its superuser. It stays valid when PostgreSQL is restarted.</summary>
    public string ConnectionString { get; }

    /// <summary>
    /// Creates the folder and the database when missing, and recovers from whatever ended the last run.
    /// </summary>
    /// <param name="progress">Told of slow steps, and later of restarts.</param>
    /// <exception cref="LocalPostgresException">The user must fix something.</exception>
    public static Task<PrivatePostgres> StartAsync(
        string dataFolder,
        TextWriter progress,
        CancellationToken cancellation
    ) => StartAsync(dataFolder, BinarySearch.OnThisMachine(), progress, cancellation);

    public static async Task<PrivatePostgres> StartAsync(
        string dataFolder,
        BinarySearch search,
        TextWriter progress,
        CancellationToken cancellation
    )
    {
        if (OperatingSystem.IsWindows())
        {
            throw new LocalPostgresException(
                "QorTrial runs its own PostgreSQL on Linux and macOS only. "
                    + "Use WSL, or name a running PostgreSQL with --db."
            );
        }

        var folder = FullPath(dataFolder);
        FolderLock? claim = null;
        PrivatePostgres? postgres = null;
        try
        {
            // Without /proc, PostgreSQL's account reaches its files only by passing through the folder.
            var passable = Environment.IsPrivilegedProcess && !OperatingSystem.IsLinux();
            PrivateFiles.CreateFolder(
                folder,
                PrivateFiles.OwnerOnly | (passable ? UnixFileMode.GroupExecute | UnixFileMode.OtherExecute : 0)
            );
            claim = await FolderLock.TakeAsync(folder, cancellation);
            File.Delete(ConnectionFile(folder));
            var cluster = await Cluster.OpenAsync(folder, search, progress, cancellation);
            await cluster.RecoverAsync(cancellation);
            postgres = new PrivatePostgres(claim, cluster, await cluster.PasswordAsync(cancellation), progress);
            postgres.watching = postgres.WatchAsync(
                await Postmaster.StartAsync(cluster, postgres.socket, cancellation)
            );
            PrivateFiles.Write(ConnectionFile(folder), postgres.ConnectionString);
            return postgres;
        }
        catch (Exception failure)
        {
            if (postgres is null)
            {
                claim?.Dispose();
            }
            else
            {
                await postgres.DisposeAsync();
            }

            if (IsOfTheMachine(failure))
            {
                throw Unusable(folder, failure);
            }

            throw;
        }
    }

    /// <summary>
    /// How to reach the database of a live server on that folder. Null when there is none, or it is still starting.
    /// </summary>
    /// <exception cref="LocalPostgresException">The server's files are closed to this user.</exception>
    public static string? ConnectionStringOfRunning(string dataFolder)
    {
        var folder = FullPath(dataFolder);
        try
        {
            return FolderLock.IsHeld(folder) ? PrivateFiles.Read(ConnectionFile(folder)) : null;
        }
        catch (Exception failure) when (IsOfTheMachine(failure))
        {
            throw Unusable(folder, failure);
        }
    }

    /// <summary>Stops PostgreSQL cleanly, ending open connections, and releases the folder.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref disposed, 1) == 1)
        {
            return;
        }

        using (claim)
        using (stopping)
        {
            await stopping.CancelAsync();
            await watching;
            await cluster.Processes.StopAsync(CancellationToken.None);
            socket.Discard();
            try
            {
                File.Delete(ConnectionFile(Path.GetDirectoryName(cluster.Folder)!));
            }
            catch (Exception failure) when (IsOfTheMachine(failure))
            {
                // The file means nothing once the lock is released.
            }
        }
    }

    private static string FullPath(string dataFolder) =>
        string.IsNullOrWhiteSpace(dataFolder) || dataFolder.Contains('\0', StringComparison.Ordinal)
            ? throw new LocalPostgresException("--data needs the path of a folder.")
            : Path.TrimEndingDirectorySeparator(Path.GetFullPath(dataFolder));

    private static string ConnectionFile(string folder) => Path.Combine(folder, "postgres.connection");

    private static bool IsOfTheMachine(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or Win32Exception;

    private static LocalPostgresException Unusable(string folder, Exception failure) =>
        new(
            $"Cannot use {folder} as the data folder: {failure.Message}\nMend that, or name another folder with --data."
        );

    private async Task WatchAsync(Process postmaster)
    {
        var pause = ShortestPause;
        try
        {
            while (true)
            {
                var started = Stopwatch.GetTimestamp();
                using (postmaster)
                {
                    await postmaster.WaitForExitAsync(stopping.Token);
                    await progress.WriteLineAsync(
                        $"PostgreSQL stopped unexpectedly (exit code {postmaster.ExitCode}). Starting it again."
                    );
                }

                pause = Stopwatch.GetElapsedTime(started) > LongestPause ? ShortestPause : pause;
                (postmaster, pause) = await RestartAsync(pause);
                await progress.WriteLineAsync("PostgreSQL is running again.");
            }
        }
        catch (OperationCanceledException)
        {
            // Disposed.
        }
    }

    private async Task<(Process Postmaster, TimeSpan NextPause)> RestartAsync(TimeSpan pause)
    {
        while (true)
        {
            await Task.Delay(pause, stopping.Token);
            pause = pause * 2 < LongestPause ? pause * 2 : LongestPause;
            try
            {
                await cluster.RecoverAsync(stopping.Token);
                return (await Postmaster.StartAsync(cluster, socket, stopping.Token), pause);
            }
            catch (Exception failure) when (failure is LocalPostgresException || IsOfTheMachine(failure))
            {
                await progress.WriteLineAsync($"{failure.Message}\nTrying again in {pause.TotalSeconds:0.#} s.");
            }
        }
    }
}
