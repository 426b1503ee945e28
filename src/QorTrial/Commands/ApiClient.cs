using System.CommandLine;
using System.Text.Json;

namespace QorTrial.Commands;

/// <summary>The options of a command that is a client of one study on a running server.</summary>
internal sealed class ApiArguments
{
    private const string DefaultServer = "http://127.0.0.1:5080";

    private readonly Option<string?> server = CommandLine.Setting(
        "--server",
        "URL",
        $"The server's address: {DefaultServer} by default."
    );
    private readonly Option<string?> token = CommandLine.Setting(
        "--token",
        "TOKEN",
        "An API token. Other users can see a command line, so prefer the variable."
    );
    private readonly Option<string?> study = CommandLine.Setting("--study", "ID", "The study's id.");

    public ApiArguments(Command command)
    {
        command.Options.Add(server);
        command.Options.Add(token);
        command.Options.Add(study);
    }

    /// <exception cref="CommandException">An option is missing or cannot be right.</exception>
    /// <param name="outsideStudies">Calls the server's own routes, in place of a study's.</param>
    public ApiClient Connect(ParseResult parsed, bool outsideStudies = false)
    {
        if (
            !Uri.TryCreate(
                $"{(parsed.ValueOf(server) ?? DefaultServer).Trim().TrimEnd('/')}/",
                UriKind.Absolute,
                out var address
            ) || address.Scheme is not ("http" or "https")
        )
        {
            throw new CommandException($"--server takes an address such as {DefaultServer}.");
        }

        if (
            parsed.ValueOf(token)?.Trim() is not { Length: > 0 } secret
            || secret.Any(letter => letter is < ' ' or > '~')
        )
        {
            throw new CommandException("Give an API token, as it was issued, in QORTRIAL_TOKEN or with --token.");
        }

        if (outsideStudies)
        {
            return parsed.GetValue(study) is null
                ? new(new(address, "api/"), secret)
                : throw new CommandException("The accounts belong to no study, so leave out --study.");
        }

        var id = parsed.ValueOf(study)?.Trim() is { Length: > 0 } given
            ? given
            : throw new CommandException("Name the study with --study.");
        return new(new(address, $"api/studies/{Uri.EscapeDataString(id)}/"), secret);
    }
}

/// <summary>Calls one study's routes. It sets no time limit, since a large file takes as long as it takes.</summary>
internal sealed class ApiClient(Uri study, string token) : IDisposable
{
    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(30),
            UseProxy = !study.IsLoopback,
        }
    )
    {
        BaseAddress = study,
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { Authorization = new("Bearer", token) },
    };

    /// <summary>A path within the study. Parameters without a value are left out.</summary>
    public static string Path(string path, params IEnumerable<(string Name, string? Value)> query) =>
        $"{path}?{string.Join('&', query.Where(pair => pair.Value is not null).Select(pair => $"{pair.Name}={Uri.EscapeDataString(pair.Value!)}"))}".TrimEnd(
            '?'
        );

    /// <summary>The causes that a refusal names, or else its status.</summary>
    public static async Task<CommandException> FailureOfAsync(
        HttpResponseMessage response,
        CancellationToken cancellation
    )
    {
        try
        {
            using var problem = JsonDocument.Parse(await response.Content.ReadAsStringAsync(cancellation));
            var causes = problem
                .RootElement.GetProperty("errors")
                .EnumerateObject()
                .SelectMany(field => field.Value.EnumerateArray(), (field, cause) => $"{field.Name}: {cause}");
            return new(string.Join('\n', causes));
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or HttpRequestException)
        {
            var hint = response.Headers.Location is { } elsewhere
                ? $"It points to {elsewhere}."
                : "Check that --server names a QorTrial server.";
            return new($"The server answered {(int)response.StatusCode} {response.ReasonPhrase}. {hint}");
        }
    }

    /// <summary>Gives the answer, whatever its status, as soon as its headers have come.</summary>
    /// <exception cref="CommandException">No answer came.</exception>
    public async Task<HttpResponseMessage> SendAsync(
        HttpMethod method,
        string path,
        HttpContent? body,
        CancellationToken cancellation
    )
    {
        using var request = new HttpRequestMessage(method, path) { Content = body };
        try
        {
            return await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        }
        catch (Exception failure)
            when (failure is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested
            )
        {
            throw new CommandException(
                $"No answer from {study.Scheme}://{study.Authority}: {failure.GetBaseException().Message}"
            );
        }
    }

    public void Dispose() => http.Dispose();
}
