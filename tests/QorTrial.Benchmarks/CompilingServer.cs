using JasperFx.CodeGeneration;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Hosting;
using QorTrial.Commands;
using QorTrial.Web.Hosting;
using Wolverine;

namespace QorTrial.Benchmarks;

/// <summary>
/// The same server, but with Wolverine generating and compiling its handlers' code at run time. The product ships no
/// compiler.
/// </summary>
internal static class CompilingServer
{
    /// <summary>The argument that makes this program that server.</summary>
    public const string Switch = "--compiling-server";

    public static async Task RunAsync(string folder)
    {
        StartProfile.Use(folder, "compiling");
        await using var database = await Database.StartAsync(folder, Console.Error, CancellationToken.None);
        var builder = TrialHost.CreateBuilder(database.Settings);
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Services.AddWolverineRuntimeCompilation();
        builder.Services.ConfigureWolverine(options => options.CodeGeneration.TypeLoadMode = TypeLoadMode.Dynamic);
        await using WebApplication app = builder.Build();
        app.UseTrial();
        await app.StartAsync();
        Console.WriteLine(RunningServer.Announcement + app.Urls.First());
        await app.WaitForShutdownAsync();
    }
}
