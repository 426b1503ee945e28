using System.Diagnostics;
using System.IO.Compression;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Exports;

internal static class RScript
{
    /// <summary>
    /// Runs the script of a <c>forms.zip</c> in R, and then lines such as <c>same(found, wanted)</c>.
    /// </summary>
    public static async Task CheckAsync(Reply reply, string locale, string assertions)
    {
        var program = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "Rscript"))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(program is null, "R is not installed.");
        var folder = Directory.CreateTempSubdirectory("qortrial forms ");
        try
        {
            ZipFile.ExtractToDirectory(new MemoryStream(reply.Bytes), folder.FullName);
            var checks = Path.Combine(folder.FullName, "checks.R");
            File.WriteAllText(
                checks,
                $$"""
                options(warn = 2)
                source(commandArgs(TRUE))
                same <- function(found, wanted) if (!identical(as.vector(found), wanted)) stop(deparse(substitute(found)), " is ", deparse(found))
                {{assertions}}
                cat("checked")
                """
            );
            using var run = Process.Start(
                new ProcessStartInfo(program, ["--vanilla", checks, Path.Combine(folder.FullName, "read.R")])
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    Environment = { ["LC_ALL"] = locale },
                }
            );

            Assert.True(await run.StandardError.ReadToEndAsync() is var faults && faults == "", faults);
            Assert.Equal("checked", await run.StandardOutput.ReadToEndAsync());
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
