using System.ComponentModel;
using System.Diagnostics;

namespace QorTrial.LocalPostgres;

/// <summary>Runs a program to its end. Arguments reach it as they are, through no shell expansion.</summary>
internal static class Command
{
    public const int NotFound = 127;

    public static Task<CommandResult> RunAsync(string[] command, CancellationToken cancellation = default) =>
        RunAsync(new ProcessStartInfo(command[0], command[1..]), "", cancellation);

    /// <summary>Cancelling kills the program and its children.</summary>
    public static async Task<CommandResult> RunAsync(
        ProcessStartInfo start,
        string input,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = new Process { StartInfo = start };
        try
        {
            process.Start();
        }
        catch (Win32Exception failure)
        {
            return new CommandResult(NotFound, "", failure.Message);
        }

        var output = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        try
        {
            await process.StandardInput.WriteAsync(input);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It ended without reading; its exit code and errors say why.
        }

        await using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            await process.WaitForExitAsync(CancellationToken.None);
        }

        var result = new CommandResult(process.ExitCode, (await output).Trim(), (await errors).Trim());
        cancellation.ThrowIfCancellationRequested();
        return result;
    }
}

internal sealed record CommandResult(int ExitCode, string Output, string Errors)
{
    public bool Succeeded => ExitCode == 0;

    /// <summary>The output, or an <see cref="IOException"/> with the program's own complaint.</summary>
    public string OutputOrThrow() => Succeeded ? Output : throw new IOException(Errors);
}
