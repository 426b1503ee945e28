using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Demo;
using QorTrial.Web.Pages;

namespace QorTrial.Commands;

internal static class ServeCommand
{
    private const string BootstrapVariable = "QORTRIAL_BOOTSTRAP_TOKEN";

    public static Command Create()
    {
        var command = new Command(
            "serve",
            "Serve the trials. Without --db, run a private PostgreSQL in the data folder."
        )
        {
            Database.DataOption,
            Database.DbOption,
            Server.UrlsOption,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (urls, console) = (Server.UrlsOf(parsed), parsed.InvocationConfiguration);
                var token = Environment.GetEnvironmentVariable(BootstrapVariable)?.Trim() is { Length: > 0 } given
                    ? given
                    : null;
                if (token?.Any(character => character is <= ' ' or > '~') == true)
                {
                    throw new CommandException(
                        $"{BootstrapVariable} goes into an HTTP header, so it can hold only visible ASCII characters."
                    );
                }

                StartProfile.Use(Database.PrivateFolderOf(parsed), "serve");
                await using var database = await Database.OpenAsync(parsed, cancellation);
                if (await new DemoDatabase(database.Settings.ConnectionString).IsDemoAsync(cancellation))
                {
                    throw new CommandException(
                        "This is the demo's data, which the demo may erase and hands out tokens for. "
                            + "Name another folder with --data, or run `qortrial demo`."
                    );
                }

                await Server.RunAsync(
                    database.Settings with
                    {
                        BootstrapToken = token,
                    },
                    urls,
                    async (app, url) =>
                    {
                        await console.Output.WriteLineAsync($"QorTrial is serving at {url}");
                        if (!await app.Services.GetRequiredService<Accounts>().AnyAsync())
                        {
                            await console.Output.WriteLineAsync(
                                "There are no accounts yet. Create the first admin at this one-time link: "
                                    + $"{url}{app.Services.GetRequiredService<SetupLink>().Path}"
                            );
                        }
                    },
                    cancellation
                );
            }
        );
        return command;
    }
}
