using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Exports;
using QorTrial.Commands;
using QorTrial.Domain;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Web.Api;
using QorTrial.Web.Hosting;
using QorTrial.Web.Http;

namespace QorTrial.Tests.Exports;

/// <summary>
/// The command against Kestrel on loopback, behind the server's own download and failure handling, with exports that
/// can be made to fail.
/// </summary>
public sealed class ExportCommandTests : IAsyncLifetime
{
    private WebApplication app;

    public async ValueTask InitializeAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        app = builder.Build();
        app.UseMiddleware<FailureMiddleware>();
        app.MapGet("/api/studies/{study}/exports/{file}", IResult (string study, string file, HttpRequest request) =>
            study == "hidden"
                ? Problem.Of(Refusal.Forbidden("authorization", "You have no role in hidden.") with { IsLogged = true })
                : new Download(new Export($"{study}-{file}", "text/csv", 42, async body =>
                    {
                        await body.WriteAsync(
                            System.Text.Encoding.UTF8.GetBytes($"{request.Headers.Authorization}{request.QueryString}")
                        );
                        if (study == "failing")
                        {
                            throw new InvalidOperationException("The database has gone.");
                        }
                    }))
        );
        await app.StartAsync();
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    [Fact]
    public async Task Several_files_are_fetched_as_of_the_first_ones_point()
    {
        using var scratch = new Scratch();

        var (code, output, _) = await RunAsync("trial", scratch.Folder, "scores.csv", "answers.csv", "--site", "seoul");

        Assert.Equal(0, code);
        Assert.Equal(
            ["Bearer secret?site=seoul", "Bearer secret?site=seoul&asOf=42"],
            output.Trim().Split(Environment.NewLine).Select(File.ReadAllText)
        );
        Assert.Equal(
            ["trial-answers.csv", "trial-scores.csv"],
            Directory.GetFiles(scratch.Folder).Select(Path.GetFileName).Order()
        );
    }

    [Theory]
    [InlineData("failing", "qortrial: ")]
    [InlineData("hidden", "qortrial: authorization: You have no role in hidden.")]
    public async Task A_download_that_fails_leaves_the_earlier_file_as_it_was(string study, string cause)
    {
        using var scratch = new Scratch();
        var path = Path.Combine(scratch.Folder, "scores.csv");
        await File.WriteAllTextAsync(path, "earlier");

        var (code, output, error) = await RunAsync(study, path, "scores.csv");

        Assert.Equal((1, ""), (code, output));
        Assert.Contains(cause, error);
        Assert.Equal("earlier", await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    private async Task<(int Code, string Output, string Error)> RunAsync(
        string study,
        string target,
        params string[] arguments
    )
    {
        using StringWriter output = new(),
            error = new();
        var code = await CommandLine.RunAsync(
            [
                "export",
                .. arguments,
                "--server",
                app.Urls.Single(),
                "--token",
                "secret",
                "--study",
                study,
                "--output",
                target,
            ],
            output,
            error
        );
        return (code, output.ToString(), error.ToString());
    }
}
