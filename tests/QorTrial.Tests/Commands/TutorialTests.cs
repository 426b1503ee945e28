using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using QorTrial.Testing;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Commands;

public sealed class TutorialTests
{
    [Fact]
    public async Task The_tutorials_commands_lead_to_the_alerts_that_it_promises()
    {
        var folder = Directory.CreateTempSubdirectory("qortrial-tutorial-");
        var blocks = Regex
            .Matches(Repository.Read("docs/tutorial.md"), "```sh\n(.*?)```", RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value);
        var ports = new Dictionary<string, string> { ["5080"] = FreePort(), ["5090"] = FreePort() };
        var script =
            "trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT\n"
            + Regex.Replace(string.Concat(blocks), "5080|5090", port => ports[port.Value]);
        var start = new ProcessStartInfo("timeout", ["300", "bash", "-ec", script])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = $"{Path.GetDirectoryName(ServerProcess.Executable)}:{start.Environment["PATH"]}";
        start.Environment["no_proxy"] = "127.0.0.1";

        using var shell = Process.Start(start);
        var (output, error) = (shell.StandardOutput.ReadToEndAsync(), shell.StandardError.ReadToEndAsync());
        await shell.WaitForExitAsync();

        Assert.True(shell.ExitCode == 0, await output + await error);
        Assert.Contains("\"scores\":{\"pain\":35}", await output, StringComparison.Ordinal);
        Assert.Contains("\"valid\":true", await output, StringComparison.Ordinal);
        Assert.Matches(
            """deviation\.raised.*"kind":"missed"(?s:.*)deviation\.raised.*"kind":"late",""",
            await File.ReadAllTextAsync(Path.Combine(folder.FullName, "alerts.log"))
        );
        folder.Delete(recursive: true);
    }

    private static string FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"{((IPEndPoint)listener.LocalEndpoint).Port}";
    }
}
