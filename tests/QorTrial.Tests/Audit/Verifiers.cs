using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using QorTrial.Commands;
using QorTrial.Testing;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Audit;

/// <summary>Runs the two offline verifiers on files, as a committee would.</summary>
internal static class Verifiers
{
    public static async Task<string> SealAsync(this Api study) =>
        (await study.Send(HttpMethod.Post, "audit/seals", null).Ok()).ToJsonString();

    public static async Task<List<string>> ExportAsync(this Api study)
    {
        var reply = await study.Get("audit/export");
        Assert.Equal(
            (200, "application/x-ndjson"),
            (reply.Status, reply.Response.Content.Headers.ContentType?.MediaType)
        );
        return [.. reply.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries)];
    }

    public static string Edit(string json, Action<JsonNode> change)
    {
        var node = JsonNode.Parse(json);
        change(node);
        return node.ToJsonString();
    }

    /// <summary>
    /// Asserts that both verifiers end with that code, and gives the first line that <c>qortrial</c> printed.
    /// </summary>
    public static async Task<string> ExpectAsync(
        int code,
        IEnumerable<string> lines,
        string seal,
        Encoding encoding = null,
        string lineEnd = "\n"
    ) => (await RunAsync(code, lines, seal, encoding, lineEnd)).Ours.Split('\n')[0];

    /// <summary>The same, with all that each of them printed.</summary>
    public static async Task<(string Ours, string Theirs)> RunAsync(
        int code,
        IEnumerable<string> lines,
        string seal,
        Encoding encoding = null,
        string lineEnd = "\n"
    )
    {
        var folder = Directory.CreateTempSubdirectory("qortrial-audit-");
        try
        {
            var (export, sealFile) = (
                Path.Combine(folder.FullName, "audit.ndjson"),
                Path.Combine(folder.FullName, "seal.json")
            );
            await File.WriteAllTextAsync(
                export,
                string.Concat(lines.Select(line => line + lineEnd)),
                encoding ?? new UTF8Encoding()
            );
            await File.WriteAllTextAsync(sealFile, seal, encoding ?? new UTF8Encoding());
            using var output = new StringWriter();
            var ours = await CommandLine.RunAsync(
                ["audit", "verify", export, .. seal is null ? [] : new[] { "--seal", sealFile }],
                output,
                output
            );
            var (theirs, said) = await PythonAsync([
                Repository.PathOf("ops/verify-audit.py"),
                export,
                .. seal is null ? [] : new[] { sealFile },
            ]);

            Assert.True((ours, theirs) == (code, code), $"Expected {code}, got {ours} and {theirs}:\n{output}\n{said}");
            Assert.StartsWith(code == 0 ? "Verified" : "Not verified", said, StringComparison.Ordinal);
            return (output.ToString(), said);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static async Task<(int Code, string Output)> PythonAsync(string[] arguments, string input = "")
    {
        using var python = Process.Start(
            new ProcessStartInfo("python3", ["-X", "utf8", .. arguments])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        var (output, error) = (python.StandardOutput.ReadToEndAsync(), python.StandardError.ReadToEndAsync());
        await python.StandardInput.WriteAsync(input);
        python.StandardInput.Close();
        await python.WaitForExitAsync();
        return (python.ExitCode, await output + await error);
    }
}
