using QorTrial.Testing;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Commands;

public class CommandLineTests
{
    [Theory]
    [InlineData("--db is not a connection string", "serve", "--db", "trial.sqlite")]
    [InlineData("Cannot connect to --db", "serve", "--db", "Host={scratch};Username=qortrial")]
    [InlineData("--urls takes an IP address", "serve", "--data", "{scratch}", "--urls", "5080")]
    [InlineData("--urls takes an IP address", "demo", "--data", "{scratch}", "--urls", "http://127.0.0.1:70000")]
    [InlineData("There is no data in", "projections", "rebuild", "--data", "{scratch}")]
    public async Task A_bad_setting_gets_one_line_and_creates_nothing(string cause, params string[] arguments)
    {
        using var scratch = new Scratch();
        var error = await ServerProcess.RunAsync(
            1,
            Array.ConvertAll(arguments, argument =>
                argument.Replace("{scratch}", scratch.Folder, StringComparison.Ordinal)
            )
        );
        Assert.StartsWith($"qortrial: {cause}", Assert.Single(error.Split('\n')));
        Assert.Empty(Directory.EnumerateFileSystemEntries(scratch.Folder));
    }

    [Theory]
    [InlineData("projections")]
    [InlineData("serve --port 80")]
    [InlineData("demo --db Host=localhost")]
    public async Task Wrong_usage_exits_with_2_and_shows_the_right_one(string line) =>
        Assert.Contains("Usage:", await ServerProcess.RunAsync(2, line.Split(' ')));

    [Fact]
    public async Task The_committed_handler_code_is_what_ops_codegen_writes()
    {
        static Dictionary<string, string> FilesIn(string folder) =>
            Directory
                .EnumerateFiles(folder, "*", SearchOption.AllDirectories)
                .ToDictionary(file => Path.GetRelativePath(folder, file), File.ReadAllText);

        using var scratch = new Scratch();
        await ServerProcess.RunAsync(0, "codegen", scratch.Folder);
        Assert.Equal(
            FilesIn(scratch.Folder),
            FilesIn(Repository.PathOf("src/QorTrial.Application/Internal/Generated"))
        );
    }
}
