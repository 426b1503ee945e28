using System.Diagnostics;

namespace QorTrial.LocalPostgres;

/// <summary>Starts PostgreSQL's main process.</summary>
internal static class Postmaster
{
    private const string LogName = "server.log";

    /// <summary>
    /// Returns when it accepts connections, however long replaying its log takes. The cluster must be recovered.
    /// </summary>
    public static async Task<Process> StartAsync(Cluster cluster, SocketFolder socket, CancellationToken cancellation)
    {
        await socket.CreateAsync(cluster.Account);
        var log = Path.Combine(cluster.Folder, LogName);
        if (File.Exists(log))
        {
            File.Move(log, log + ".previous", overwrite: true);
        }

        // The command line outranks every configuration file.
        var process = cluster.Account.StartIn(
            cluster.Folder,
            [
                cluster.Binaries.Postgres,
                cluster.Processes.Setting,
                "--listen_addresses=",
                $"--port={SocketFolder.Port}",
                $"--unix_socket_directories={socket.Path}",
                "--unix_socket_permissions=0700",
                "--fsync=on",
                "--full_page_writes=on",
                // Every query is meant to follow an index, and none runs long enough to repay compiling it.
                "--random_page_cost=1.1",
                "--jit=off",
            ],
            LogName
        );
        try
        {
            while (!IsReady(cluster, process))
            {
                if (process.HasExited)
                {
                    var lastWords = (PrivateFiles.Read(log) ?? "").Trim().Split('\n').TakeLast(10);
                    throw new LocalPostgresException(
                        $"PostgreSQL did not start. The end of {log}:\n{string.Join('\n', lastWords)}"
                    );
                }

                await Task.Delay(15, cancellation);
            }

            return process;
        }
        catch
        {
            // It may be too young to bear the cluster's name, and has served nobody.
            process.Kill();
            await process.WaitForExitAsync(CancellationToken.None);
            process.Dispose();
            await cluster.Processes.StopAsync(CancellationToken.None);
            throw;
        }
    }

    private static bool IsReady(Cluster cluster, Process process) =>
        PrivateFiles.Read(Path.Combine(cluster.Folder, "postmaster.pid"))?.Split('\n')
            is [var id, _, _, _, _, _, _, var status, ..]
        && id == $"{process.Id}"
        && status.Trim() == "ready";
}
