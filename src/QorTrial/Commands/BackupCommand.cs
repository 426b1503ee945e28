using System.CommandLine;
using System.IO.Compression;
using QorTrial.Application;
using QorTrial.Application.Storage.Backups;
using QorTrial.LocalPostgres;
using Command = System.CommandLine.Command;

namespace QorTrial.Commands;

internal static class BackupCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The file to create. It is compressed if its name ends in .gz.",
        };
        var command = new Command(
            "backup",
            "Write everything, keys and accounts too, to one file. The server may be running."
        )
        {
            file,
            Database.DataOption,
            Database.DbOption,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(file);
                if (string.IsNullOrWhiteSpace(path) || Path.Exists(path))
                {
                    throw new CommandException(
                        $"Name a file that does not exist yet, not '{path}'. A backup overwrites nothing."
                    );
                }

                await using var database = await Database.JoinOrOpenAsync(parsed, needsSessions: false, cancellation);
                var events = await WriteAsync(database.Settings, Path.GetFullPath(path), cancellation);
                await parsed.InvocationConfiguration.Output.WriteLineAsync(
                    $"Backed up {events} events to {path}. It holds the trials' data and the server's keys: "
                        + "keep it private."
                );
            }
        );
        return command;
    }

    /// <summary>The file gets its name only when all of it is on disk.</summary>
    private static async Task<long> WriteAsync(StoreSettings store, string path, CancellationToken cancellation)
    {
        var draft = $"{path}.{PrivateFiles.RandomName()}.partial";
        try
        {
            long events;
            await using (var file = OperatingSystem.IsWindows() ? File.Create(draft) : PrivateFiles.CreateNew(draft))
            {
                await using (
                    var zip = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
                        ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true)
                        : null
                )
                {
                    events = await StoreBackup.WriteAsync(store, (Stream?)zip ?? file, cancellation);
                }

                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path);
            if (!OperatingSystem.IsWindows())
            {
                PrivateFiles.FlushEntry(path);
            }

            return events;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandException(
                $"Cannot write {path}: {(failure is DirectoryNotFoundException ? "There is no such folder." : failure.Message)}"
            );
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}
