using System.Diagnostics;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace QorTrial.Benchmarks;

/// <summary>A real <c>qortrial serve</c> with its private PostgreSQL, on a free port of loopback.</summary>
internal sealed class RunningServer : IAsyncDisposable
{
    public const string Announcement = "QorTrial is serving at ";

    private readonly string adminToken = RandomNumberGenerator.GetHexString(40);
    private readonly TaskCompletionSource<Uri> serving = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Process process;
    private readonly Task<string> error;

    private RunningServer(string folder, bool compiling, (string Name, string Value)[] variables)
    {
        DataFolder = folder;
        var start = compiling
            ? new ProcessStartInfo(
                "dotnet",
                [typeof(CompilingServer).Assembly.Location, CompilingServer.Switch, folder]
            )
            : WholeProcess.Product("serve", "--data", folder, "--urls", "http://127.0.0.1:0");
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        foreach (var (name, value) in variables.Append(("QORTRIAL_BOOTSTRAP_TOKEN", adminToken)))
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        error = process.StandardError.ReadToEndAsync();
        process.OutputDataReceived += (_, line) =>
        {
            if (line.Data?.StartsWith(Announcement, StringComparison.Ordinal) == true)
            {
                serving.TrySetResult(new(line.Data[Announcement.Length..]));
            }
        };
        process.BeginOutputReadLine();
    }

    public string DataFolder { get; }

    public Uri Url => serving.Task.Result;

    public string ConnectionString => File.ReadAllText(Path.Combine(DataFolder, "postgres.connection"));

    /// <summary>Of the server's own process, without PostgreSQL.</summary>
    public long PeakBytes => WholeProcess.PeakOf(process);

    /// <summary>Starts on a new data folder within the scenario's.</summary>
    public static Task<RunningServer> StartAsync(Bench bench, params (string Name, string Value)[] variables) =>
        ServingAsync(new(Path.Combine(bench.Folder, $"data-{Guid.NewGuid():N}"), compiling: false, variables));

    /// <summary>Starts on an earlier server's folder, whose tokens still hold.</summary>
    public static Task<RunningServer> RestartAsync(string folder, bool compiling) =>
        ServingAsync(new(folder, compiling, []));

    private static async Task<RunningServer> ServingAsync(RunningServer server)
    {
        if (
            await Task.WhenAny(server.serving.Task, server.error, Task.Delay(TimeSpan.FromMinutes(3)))
            != server.serving.Task
        )
        {
            await server.DisposeAsync();
            throw new BenchException($"The server did not start: {await server.error}");
        }

        return server;
    }

    /// <summary>The JSON of a successful answer; undefined if it has no body.</summary>
    /// <exception cref="BenchException">The request was refused, so that timing it would mean nothing.</exception>
    public static async Task<JsonElement> AnswerAsync(Task<HttpResponseMessage> request)
    {
        using var response = await request;
        var body = await response.Content.ReadAsStringAsync();
        return !response.IsSuccessStatusCode
                ? throw new BenchException(
                    $"{response.RequestMessage?.RequestUri} answered {(int)response.StatusCode}: {body}"
                )
            : body.Length == 0 ? default
            : JsonElement.Parse(body);
    }

    /// <param name="token">The admin's by default.</param>
    public HttpClient Client(string? token = null) =>
        new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = Url,
            Timeout = TimeSpan.FromMinutes(30),
            DefaultRequestHeaders = { Authorization = new("Bearer", token ?? adminToken) },
        };

    /// <summary>Creates a study from the text of its protocol, and gives a client that is its manager.</summary>
    public async Task<HttpClient> CreateStudyAsync(string protocol)
    {
        using var admin = Client();
        var study = await AnswerAsync(
            admin.PostAsync("/api/studies", new StringContent(protocol, Encoding.UTF8, "application/yaml"))
        );
        return await GrantAsync(study.GetProperty("id").GetString()!, "manager");
    }

    /// <summary>A client with that role in the whole study.</summary>
    public async Task<HttpClient> GrantAsync(string study, string role)
    {
        using var admin = Client();
        var account = await AnswerAsync(
            admin.PostAsJsonAsync(
                "/api/service-accounts",
                new { name = "Benchmark", grants = new[] { new { study, role } } }
            )
        );
        return Client(account.GetProperty("token").GetString());
    }

    /// <summary>Asks the server to stop, so that it takes its PostgreSQL with it.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!process.HasExited)
        {
            await WholeProcess.RunAsync(new("sh", ["-c", $"kill -TERM {process.Id}"]));
            await process.WaitForExitAsync();
        }

        await error;
        process.Dispose();
    }
}
