using System.CommandLine;
using System.Diagnostics;
using QorTrial.Application.Exports;
using QorTrial.Application.Past;

namespace QorTrial.Commands;

/// <summary>
/// <c>export NAME…</c>: fetches files from a running server, all as of one point in the study's history.
/// </summary>
internal static class ExportCommand
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(2);

    public static Command Create()
    {
        var names = new Argument<string[]>("NAME")
        {
            Description = "The files to fetch.",
            Arity = ArgumentArity.OneOrMore,
        };
        names.AcceptOnlyFromAmong([.. ExportFormat.All.Select(format => format.Name)]);
        var output = CommandLine.Setting(
            "--output",
            "PATH",
            "A folder, or for one file its path or - for standard output. The current folder by default."
        );
        var site = CommandLine.Setting("--site", "ID", "Only this site.");
        var instrument = CommandLine.Setting("--instrument", "ID", "Only this instrument.");
        var asOf = CommandLine.Setting("--as-of", "MOMENT", "A data cut's name, an instant or an event's sequence.");
        var excel = CommandLine.Excel();
        var command = new Command("export", "Fetch a study's data from a running server.")
        {
            names,
            output,
            site,
            instrument,
            asOf,
            excel,
        };
        var api = new ApiArguments(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (wanted, target, point) = (
                    parsed.GetRequiredValue(names).Distinct().ToList(),
                    parsed.ValueOf(output) ?? ".",
                    parsed.ValueOf(asOf)
                );
                if (wanted.Count > 1 && !Directory.Exists(target))
                {
                    throw new CommandException($"{target}: For several files, --output must be a folder that exists.");
                }

                using var client = api.Connect(parsed);
                foreach (var name in wanted)
                {
                    var path = ApiClient.Path(
                        $"exports/{name}",
                        ("site", parsed.ValueOf(site)),
                        ("instrument", parsed.ValueOf(instrument)),
                        (PastScopes.Field, point),
                        (Export.ExcelField, parsed.IsOn(excel) ? "true" : null)
                    );
                    var sequence = await FetchAsync(
                        client,
                        path,
                        name,
                        target,
                        parsed.InvocationConfiguration,
                        cancellation
                    );
                    point ??= sequence;
                }

                return 0;
            }
        );
        return command;
    }

    /// <summary>Gives the sequence that the file is as of.</summary>
    internal static async Task<string?> FetchAsync(
        ApiClient client,
        string path,
        string name,
        string target,
        InvocationConfiguration console,
        CancellationToken cancellation
    )
    {
        try
        {
            // Opened first, so that a path which cannot be written costs no export.
            await using var file = new DownloadFile(target);
            await console.Error.WriteLineAsync($"{name}: waiting for the server");
            using var response = await client.SendAsync(HttpMethod.Get, path, null, cancellation);
            if (
                !response.IsSuccessStatusCode
                || Path.GetFileName(response.Content.Headers.ContentDisposition?.FileName?.Trim('"')) is not { } offered
            )
            {
                throw await ApiClient.FailureOfAsync(response, cancellation);
            }

            var bytes = await CopyAsync(response, file.Stream, name, console.Error, cancellation);
            var kept = await file.KeepAsync(offered.EndsWith(name, StringComparison.Ordinal) ? offered : name);
            await console.Error.WriteLineAsync($"{name}: done, {bytes:N0} bytes");
            if (kept is not null)
            {
                await console.Output.WriteLineAsync(kept);
            }

            return response.Headers.TryGetValues(Export.SequenceHeader, out var values) ? values.First() : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or HttpRequestException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new CommandException($"{name} could not be fetched whole, and was not saved: {failure.Message}");
        }
    }

    private static async Task<long> CopyAsync(
        HttpResponseMessage response,
        Stream file,
        string name,
        TextWriter progress,
        CancellationToken cancellation
    )
    {
        await using var body = await response.Content.ReadAsStreamAsync(cancellation);
        var (buffer, total, shown) = (new byte[1 << 16], 0L, Stopwatch.GetTimestamp());
        while (await body.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            await file.WriteAsync(buffer.AsMemory(0, count), cancellation);
            total += count;
            if (Stopwatch.GetElapsedTime(shown) >= ProgressInterval)
            {
                await progress.WriteLineAsync($"{name}: {total / 1e6:N1} MB so far");
                shown = Stopwatch.GetTimestamp();
            }
        }

        return total;
    }
}
