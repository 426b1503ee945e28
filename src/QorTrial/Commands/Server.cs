using System.CommandLine;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using QorTrial.Application;
using QorTrial.Web.Hosting;

namespace QorTrial.Commands;

/// <summary>
/// Runs the server until it is told to stop. <c>serve</c> and <c>demo</c> differ in what they do once it is up.
/// </summary>
internal static class Server
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public static readonly Option<string?> UrlsOption = CommandLine.Setting(
        "--urls",
        "URL",
        $"Where to listen; {DefaultUrl} by default. Separate several with semicolons."
    );

    /// <summary>Checked before a database is started for nothing.</summary>
    public static string[] UrlsOf(ParseResult parsed)
    {
        var urls = (parsed.ValueOf(UrlsOption) ?? DefaultUrl).Split(';', StringSplitOptions.TrimEntries);
        return Array.Find(urls, url => !IsAddress(url)) is { } bad
            ? throw new CommandException(
                $"--urls takes an IP address or localhost with a port, such as {DefaultUrl} or http://0.0.0.0:80, "
                    + $"not '{bad}'."
            )
            : urls;
    }

    /// <param name="started">Gets the running server and its first address.</param>
    public static async Task RunAsync(
        StoreSettings store,
        string[] urls,
        Func<WebApplication, string, Task> started,
        CancellationToken cancellation,
        Action<IServiceCollection>? addServices = null
    )
    {
        var builder = TrialHost.CreateBuilder(store);
        addServices?.Invoke(builder.Services);
        builder.WebHost.UseUrls(urls);
        await using var app = builder.Build();
        app.UseTrial();
        try
        {
            await StartAsync(app, urls, cancellation);
            await started(app, app.Urls.First());
            await app.WaitForShutdownAsync(cancellation);
        }
        catch
        {
            await app.StopAsync(CancellationToken.None);
            throw;
        }
    }

    private static async Task StartAsync(WebApplication app, string[] urls, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception failure)
            when (failure is IOException or SocketException
                || failure is InvalidOperationException { Source: "Microsoft.AspNetCore.Server.Kestrel.Core" }
            )
        {
            throw new CommandException(
                $"Cannot listen on {string.Join(", ", urls)}: {failure.GetBaseException().Message.TrimEnd('.')}. "
                    + "Choose another address with --urls."
            );
        }
    }

    /// <summary>
    /// The web server would take any other host name, a mistyped one too, to mean every network interface.
    /// </summary>
    private static bool IsAddress(string url)
    {
        try
        {
            return BindingAddress.Parse(url)
                    is { Scheme: "http" or "https", PathBase: "", Port: >= 0 and <= ushort.MaxValue } address
                && (
                    address.IsUnixPipe
                    || address.Host is "localhost" or "*" or "+"
                    || System.Net.IPAddress.TryParse(address.Host, out _)
                );
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
