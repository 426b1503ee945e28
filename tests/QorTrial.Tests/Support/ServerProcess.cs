using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using QorTrial.LocalPostgres;
using QorTrial.Testing;

namespace QorTrial.Tests.Support;

/// <summary>
/// The real executable, as a process. It inherits no QORTRIAL_ setting, and listens on a free port of loopback.
/// </summary>
internal sealed class ServerProcess : IAsyncDisposable
{
    public const Signal Terminate = (Signal)15;

    /// <summary>
    /// From its own build folder. Beside the tests, <c>codegen</c> would scan their assemblies, and fail on them.
    /// </summary>
    public static readonly string Executable = Path.Combine(
        Repository.PathOf("src/QorTrial"),
        Path.GetRelativePath(Repository.PathOf("tests/QorTrial.Tests"), AppContext.BaseDirectory),
        "qortrial.dll"
    );

    private readonly ConcurrentQueue<string> output = new();
    private readonly ConcurrentQueue<string> error = new();
    private readonly Process process;

    public ServerProcess(string[] arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo("dotnet", [Executable, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (
            var name in start
                .Environment.Keys.Where(name => name.StartsWith("QORTRIAL_", StringComparison.Ordinal))
                .ToList()
        )
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in variables.Prepend(("QORTRIAL_URLS", "http://127.0.0.1:0")))
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data);
        process.ErrorDataReceived += (_, line) => error.Enqueue(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Output => string.Join('\n', output).Trim();

    public string Error => string.Join('\n', error).Trim();

    /// <summary>
    /// Runs a command that must end with that code, and gives what it printed: on standard error unless the code is 0.
    /// </summary>
    public static async Task<string> RunAsync(int code, params string[] arguments)
    {
        await using var command = new ServerProcess(arguments);
        var exit = await command.ExitAsync();
        Assert.True(exit == code, $"Expected exit code {code}, got {exit}: {command.Error}");
        return code == 0 ? command.Output : command.Error;
    }

    /// <summary>Waits until either stream matches, and gives the pattern's first group.</summary>
    public async Task<string> PrintedAsync(string pattern)
    {
        Match Find() => Regex.Match($"{Output}\n{Error}", pattern);

        await Eventually.HoldsAsync($"qortrial prints {pattern}", () =>
            Task.FromResult(Find().Success || process.HasExited)
        );
        Assert.True(Find().Success, $"qortrial ended without printing {pattern}: {Error}");
        return Find().Groups[1].Value;
    }

    public Task<string> UrlAsync() => PrintedAsync(@"serving at (\S+)");

    /// <summary>Waits until it serves, and gives a caller with that token, or with none.</summary>
    public async Task<Api> AsAsync(string token)
    {
        var url = new Uri(await UrlAsync());
        return new(() => new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = url }, token);
    }

    public Task<int> StopAsync(Signal signal = Terminate)
    {
        Assert.True(Libc.Send(process.Id, signal), $"qortrial had ended already: {Error}");
        return ExitAsync();
    }

    public async Task<int> ExitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
        return process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        using (process)
        {
            if (!process.HasExited && Libc.Send(process.Id, Terminate))
            {
                await ExitAsync();
            }
        }
    }
}
