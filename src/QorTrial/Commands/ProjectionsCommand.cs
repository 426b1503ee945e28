using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Views;
using QorTrial.Web.Hosting;

namespace QorTrial.Commands;

internal static class ProjectionsCommand
{
    public static Command Create()
    {
        var rebuild = new Command("rebuild", "Compute every projection again from the events. Stop the servers first.")
        {
            Database.DataOption,
            Database.DbOption,
        };
        rebuild.SetAction(
            async (parsed, cancellation) =>
            {
                await using var database = await Database.OpenExistingAsync(parsed, cancellation);
                await using var app = TrialHost.CreateBuilder(database.Settings).Build();
                var rebuilt = await app.Services.GetRequiredService<ProjectionRebuild>().RunAsync(cancellation);
                await parsed.InvocationConfiguration.Output.WriteLineAsync(
                    rebuilt.IsRefused
                        ? throw new CommandException(rebuilt.Refusal.Faults[0].Message)
                        : $"Rebuilt the projections from {rebuilt.Value.Events} events."
                );
            }
        );
        return new Command("projections", "Look after the projections.") { rebuild };
    }
}
