using QorTrial.Commands;

namespace QorTrial.Tests.Faults;

/// <summary>The command line within this process, which spares the start of another.</summary>
internal static class Tool
{
    /// <summary>
    /// Runs a command that must end with that code, and gives what it printed: on standard error unless the code is 0.
    /// </summary>
    public static async Task<string> RunAsync(int code, params string[] arguments)
    {
        await using StringWriter output = new(),
            error = new();
        var exit = await CommandLine.RunAsync(arguments, output, error);
        Assert.True(exit == code, $"Expected exit code {code}, got {exit}: {error}");
        return (code == 0 ? output : error).ToString().Trim();
    }
}
