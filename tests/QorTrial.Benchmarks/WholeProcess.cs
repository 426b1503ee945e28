using System.ComponentModel;
using System.Diagnostics;

namespace QorTrial.Benchmarks;

/// <summary>A program that ran to its end, timed from its start to its exit.</summary>
/// <param name="PeakBytes">Its greatest resident memory, as last seen before it ended.</param>
internal sealed record WholeProcess(TimeSpan Elapsed, long PeakBytes, string Error)
{
    /// <summary>The real executable. It inherits no QORTRIAL_ setting.</summary>
    public static ProcessStartInfo Product(params string[] arguments)
    {
        var start = new ProcessStartInfo(Checkout.Product, arguments);
        foreach (
            var name in start
                .Environment.Keys.Where(name => name.StartsWith("QORTRIAL_", StringComparison.Ordinal))
                .ToList()
        )
        {
            start.Environment.Remove(name);
        }

        return start;
    }

    /// <param name="outputFile">Receives standard output, which is otherwise dropped.</param>
    /// <param name="install">How to get the program, for when it is missing.</param>
    /// <exception cref="BenchException">The program is missing, or it failed.</exception>
    public static async Task<WholeProcess> RunAsync(
        ProcessStartInfo start,
        string? outputFile = null,
        string install = ""
    )
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        await using var output = outputFile is null ? Stream.Null : File.Create(outputFile);
        var began = Stopwatch.GetTimestamp();
        using var process = Start(start, install);
        var (copying, error, exit) = (
            process.StandardOutput.BaseStream.CopyToAsync(output),
            process.StandardError.ReadToEndAsync(),
            process.WaitForExitAsync()
        );
        long peak = 0;
        while (await Task.WhenAny(exit, Task.Delay(25)) != exit)
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        await copying;
        var elapsed = Stopwatch.GetElapsedTime(began);
        return process.ExitCode == 0
            ? new(elapsed, peak, await error)
            : throw new BenchException(
                $"{start.FileName} {string.Join(' ', start.ArgumentList)} ended with code {process.ExitCode}: {await error}"
            );
    }

    /// <summary>In bytes; 0 once the process has ended.</summary>
    public static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (Exception ended) when (ended is InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }

    private static Process Start(ProcessStartInfo start, string install)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new BenchException($"{start.FileName} is not installed. {install}".TrimEnd());
        }
    }
}
