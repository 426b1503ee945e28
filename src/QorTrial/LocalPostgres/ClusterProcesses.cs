using System.Diagnostics;
using System.Globalization;

namespace QorTrial.LocalPostgres;

/// <summary>
/// The processes at work on one cluster folder. PostgreSQL shows its <c>cluster_name</c> in the command line of each,
/// and ours is the folder's identity. A pid file proves nothing: ids are reused, and folders are copied.
/// </summary>
internal sealed class ClusterProcesses(string folderIdentity)
{
    public const string SettingPrefix = "--cluster_name=" + NamePrefix;

    private const string NamePrefix = "qortrial-";

    private static readonly TimeSpan CleanStop = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan ForcedStop = TimeSpan.FromSeconds(10);

    /// <summary>The argument that marks a server as this cluster's. Another argument must follow it.</summary>
    public string Setting => SettingPrefix + folderIdentity;

    public static async Task<bool> IsPostgresAsync(int processId) =>
        (await ListAsync()).Any(process =>
            process.Id == processId && process.CommandLine.Contains("postgres", StringComparison.Ordinal)
        );

    /// <summary>Returns once none is left, having stopped them as gently as they allow.</summary>
    public async Task StopAsync(CancellationToken cancellation)
    {
        var servers = (await FindAsync()).Where(IsServer).ToList();
        servers.ForEach(server => Libc.Send(server.Id, Signal.Interrupt));
        if (servers.Count > 0 && await EndAsync(null, CleanStop, cancellation))
        {
            return;
        }

        if (
            !await EndAsync(Signal.Quit, ForcedStop, cancellation)
            && !await EndAsync(Signal.Kill, ForcedStop, cancellation)
        )
        {
            throw new LocalPostgresException(
                $"PostgreSQL does not stop (process {string.Join(", ", (await FindAsync()).Select(process => process.Id))}). Check the data folder's disk."
            );
        }
    }

    private static async Task<List<Running>> ListAsync()
    {
        if (!OperatingSystem.IsLinux())
        {
            return
            [
                .. (await Command.RunAsync(["ps", "-axww", "-o", "pid=,args="]))
                    .OutputOrThrow()
                    .Split('\n')
                    .Select(line => line.Trim().Split(' ', 2))
                    .Select(fields => new Running(int.Parse(fields[0], CultureInfo.InvariantCulture), fields[^1])),
            ];
        }

        var processes = new List<Running>();
        foreach (var folder in Directory.EnumerateDirectories("/proc"))
        {
            try
            {
                if (int.TryParse(Path.GetFileName(folder), out var id))
                {
                    processes.Add(
                        new Running(id, File.ReadAllText(Path.Combine(folder, "cmdline")).Replace('\0', ' '))
                    );
                }
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // It has ended, or is another user's.
            }
        }

        return processes;
    }

    private async Task<bool> EndAsync(Signal? signal, TimeSpan patience, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        while (await FindAsync() is { Count: > 0 } left)
        {
            if (Stopwatch.GetElapsedTime(started) > patience)
            {
                return false;
            }

            if (signal is { } sent)
            {
                left.ForEach(process => Libc.Send(process.Id, sent));
            }

            await Task.Delay(25, cancellation);
        }

        return true;
    }

    private async Task<List<Running>> FindAsync() =>
        [
            .. (await ListAsync()).Where(process =>
                (IsServer(process) || IsWorker(process)) && Libc.MaySignal(process.Id)
            ),
        ];

    private bool IsServer(Running process) =>
        process.CommandLine.Contains($"/postgres {Setting} ", StringComparison.Ordinal)
        || process.CommandLine.Contains($"/postgres --single {Setting} ", StringComparison.Ordinal);

    private bool IsWorker(Running process) =>
        process.CommandLine.StartsWith($"postgres: {NamePrefix}{folderIdentity}: ", StringComparison.Ordinal);

    private sealed record Running(int Id, string CommandLine);
}
