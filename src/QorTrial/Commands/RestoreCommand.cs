using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Storage.Backups;
using QorTrial.Web.Hosting;

namespace QorTrial.Commands;

internal static class RestoreCommand
{
    private const int ProblemsShown = 20;

    private static readonly Argument<string> FileArgument = new("FILE")
    {
        Description = "What `qortrial backup` wrote.",
    };

    private static readonly Option<bool> KeepOption = new("--keep-unverified")
    {
        Description = "Keep the data even if its chains are broken. The exit code is still 1.",
    };

    public static Command Create()
    {
        var command = new Command("restore", "Fill an empty folder or database from a backup, and verify its chains.")
        {
            FileArgument,
            Database.DataOption,
            Database.DbOption,
            KeepOption,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (path, keep, console) = (
            parsed.GetRequiredValue(FileArgument),
            parsed.GetValue(KeepOption),
            parsed.InvocationConfiguration
        );
        await using var file = UserFiles.Open(path);
        var header = file.CanSeek
            ? StoreRestore.Inspect(file, cancellation)
            : throw new CommandException($"{path} is read twice, so it must be a file and not a pipe.");
        if (Database.PrivateFolderOf(parsed) is { } folder)
        {
            RefuseIfOccupied(folder);
        }

        await using var database = await Database.OpenAsync(parsed, cancellation);
        await using var app = TrialHost.CreateBuilder(database.Settings).Build();
        var verification = await app.Services.GetRequiredService<StoreRestore>().RunAsync(file, keep, cancellation);
        foreach (var problem in verification.Problems.Take(ProblemsShown))
        {
            await console.Error.WriteLineAsync(
                problem.Stream is null
                    ? problem.Message
                    : $"{problem.Stream}, version {problem.Version}: {problem.Message}"
            );
        }

        await console.Output.WriteLineAsync(
            verification.Valid
                ? $"Restored {verification.Events} events as of {header.TakenAt:u}. Their chains verify."
                : throw new CommandException(
                    "The backup's chains do not verify. "
                        + $"{(keep ? "It was restored all the same." : $"Nothing was restored; {KeepOption.Name} restores it all the same.")}"
                )
        );
    }

    /// <summary>A folder that has a database passes, and the database then says whether it is empty.</summary>
    private static void RefuseIfOccupied(string folder)
    {
        var names = Directory.Exists(folder)
            ? new DirectoryInfo(folder)
                .EnumerateFileSystemInfos("*", new EnumerationOptions())
                .Select(entry => entry.Name)
                .ToList()
            : [];
        if (
            !names.Contains("postgres")
            && names.Find(name =>
                name is not ("lost+found" or "server.lock") && !name.StartsWith("postgres.", StringComparison.Ordinal)
            )
                is { } other
        )
        {
            throw new CommandException($"{folder} is not empty: it holds {other}. Name a new folder with --data.");
        }
    }
}
