using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Web.Hosting;

namespace QorTrial.Commands;

/// <summary>A command that works on a server's database with that server's services, and starts no server.</summary>
internal static class OperatorCommand
{
    /// <param name="work">Gives what to print.</param>
    /// <param name="needsSessions">As for <see cref="Database.JoinOrOpenAsync"/>.</param>
    public static Command Runs(
        Command command,
        Func<ParseResult, IServiceProvider, CancellationToken, Task<string>> work,
        bool needsSessions = false
    )
    {
        command.Add(Database.DataOption);
        command.Add(Database.DbOption);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var database = await Database.JoinOrOpenAsync(parsed, needsSessions, cancellation);
                await StoreVersion.RequireCurrentAsync(database.Settings, cancellation);
                await using var app = TrialHost.CreateBuilder(database.Settings).Build();
                await parsed.InvocationConfiguration.Output.WriteLineAsync(
                    await app.Services.GetRequiredService<Operator>().IsReadyAsync()
                        ? await work(parsed, app.Services, cancellation)
                        : throw new CommandException(
                            "No server has used this database yet. "
                                + "Check --data or --db, or start `qortrial serve` on it first."
                        )
                );
            }
        );
        return command;
    }

    public static T ValueOf<T>(Outcome<T> outcome)
        where T : class =>
        outcome.IsRefused ? throw new CommandException(outcome.Refusal.Faults[0].Message) : outcome.Value;
}
