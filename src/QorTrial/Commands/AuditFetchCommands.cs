using System.CommandLine;
using QorTrial.Application.Audit;
using QorTrial.Application.Audit.Checks;

namespace QorTrial.Commands;

/// <summary>
/// <c>audit seal</c> and <c>audit export</c>: fetch from a running server the two files that <c>audit verify</c> takes.
/// </summary>
internal static class AuditFetchCommands
{
    public static Command Seal() =>
        Create(new("seal", "Have a running server seal a history, and save the seal."), SealAsync);

    public static Command Export() =>
        Create(
            new("export", "Fetch every event of a history from a running server."),
            (client, target, console, cancellation) =>
                ExportCommand.FetchAsync(client, "audit/export", "audit.ndjson", target, console, cancellation)
        );

    private static Command Create(
        Command command,
        Func<ApiClient, string, InvocationConfiguration, CancellationToken, Task> fetch
    )
    {
        var accounts = new Option<bool>("--accounts")
        {
            Description = "In place of --study: accounts, sign-ins and all else outside any study. For admins.",
        };
        var output = CommandLine.Setting(
            "--output",
            "PATH",
            "A folder, a file, or - for standard output. The current folder by default."
        );
        command.Add(accounts);
        command.Add(output);
        var api = new ApiArguments(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var client = api.Connect(parsed, outsideStudies: parsed.GetValue(accounts));
                await fetch(client, parsed.ValueOf(output) ?? ".", parsed.InvocationConfiguration, cancellation);
            }
        );
        return command;
    }

    private static async Task SealAsync(
        ApiClient client,
        string target,
        InvocationConfiguration console,
        CancellationToken cancellation
    )
    {
        try
        {
            // Opened first, so that a path which cannot be written costs no seal.
            await using var file = new DownloadFile(target);
            using var response = await client.SendAsync(HttpMethod.Post, "audit/seals", null, cancellation);
            if (!response.IsSuccessStatusCode)
            {
                throw await ApiClient.FailureOfAsync(response, cancellation);
            }

            var bytes = await response.Content.ReadAsByteArrayAsync(cancellation);
            var read = ExportCheck.ReadSeal(new MemoryStream(bytes));
            var seal = read.Value ?? throw new CommandException(read.Refusal!.Faults[0].Message);
            await file.Stream.WriteAsync(bytes, cancellation);

            // The name holds what the server sent, which must not lead out of the folder.
            if (await file.KeepAsync(Path.GetFileName(AuditFiles.Of(seal))) is { } kept)
            {
                await console.Output.WriteLineAsync(kept);
            }

            await console.Error.WriteLineAsync(
                $"Sealed {seal.Count} events, up to sequence {seal.Sequence}. Keep the seal away from the server."
            );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or HttpRequestException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new CommandException($"The seal was not saved: {failure.Message}");
        }
    }
}
