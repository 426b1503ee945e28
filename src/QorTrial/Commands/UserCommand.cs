using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using NodaTime.Text;
using QorTrial.Application;
using QorTrial.Application.Access;
using QorTrial.Application.Views;
using static QorTrial.Commands.OperatorCommand;

namespace QorTrial.Commands;

/// <summary>The way back in for an admin who is locked out. Whoever can run it holds the database already.</summary>
internal static class UserCommand
{
    public static Command Create()
    {
        var email = new Argument<string>("EMAIL");
        var name = new Option<string>("--name")
        {
            HelpName = "NAME",
            Description = "The name that the audit trail shows.",
            Required = true,
        };
        var reason = new Option<string?>("--reason") { HelpName = "TEXT", Description = "Why, for the audit trail." };
        var server = CommandLine.Setting(
            "--server",
            "URL",
            $"The server's address, for the link; by default {PublicUrl.Variable}, or else {Server.DefaultUrl}."
        );

        string OriginOf(ParseResult parsed, IServiceProvider services) =>
            parsed.ValueOf(server) is not { } text
                ? services.GetRequiredService<PublicUrl>().Of("") ?? Server.DefaultUrl
            : Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
                ? url.GetLeftPart(UriPartial.Authority)
            : throw new CommandException($"--server takes an address such as {Server.DefaultUrl}, not '{text}'.");

        Command Recover(Command command, RecoveryStep step, string done) => Runs(command, async (parsed, services) =>
            {
                var origin = step == RecoveryStep.Reset ? OriginOf(parsed, services) : "";
                return ValueOf(
                    await services
                        .GetRequiredService<Operator>()
                        .RecoverAsync(parsed.GetRequiredValue(email), new(step, parsed.GetValue(reason)), origin)
                ).Link?.Url
                    ?? done;
            });

        return new("user", "Look after accounts, with or without a running server.")
        {
            Runs(new("list", "List the people and service accounts."), (_, services) =>
                ListAsync(services.GetRequiredService<AccountQueries>())
            ),
            Runs(
                new("invite", "Print a one-time link that makes its holder an admin.") { email, name, server },
                async (parsed, services) =>
                    ValueOf(
                        await services
                            .GetRequiredService<Operator>()
                            .InviteAdminAsync(
                                parsed.GetRequiredValue(name),
                                parsed.GetRequiredValue(email),
                                OriginOf(parsed, services)
                            )
                    ).Url
            ),
            Recover(
                new("reset", "Print a one-time link with which a person chooses a new password.")
                {
                    email,
                    reason,
                    server,
                },
                RecoveryStep.Reset,
                ""
            ),
            Recover(new("unlock", "End a person's lockout.") { email, reason }, RecoveryStep.Unlock, "Unlocked."),
            Recover(
                new("clear-totp", "Let a person sign in without their authenticator.") { email, reason },
                RecoveryStep.ClearTotp,
                "The authenticator is removed."
            ),
            Runs(
                new("token", "Create a service account with the admin role, and print its token.") { name },
                async (parsed, services) =>
                    ValueOf(
                        await services
                            .GetRequiredService<Operator>()
                            .IssueAdminTokenAsync(parsed.GetRequiredValue(name))
                    ).Token
            ),
        };
    }

    private static Command Runs(Command command, Func<ParseResult, IServiceProvider, Task<string>> work) =>
        OperatorCommand.Runs(command, (parsed, services, _) => work(parsed, services));

    private static async Task<string> ListAsync(AccountQueries queries)
    {
        List<string[]> rows =
        [
            ["ID", "EMAIL", "STATE", "NAME", "ROLES"],
        ];
        foreach (var prefix in new[] { Account.PersonPrefix, Account.ServicePrefix })
        {
            for (var cursor = ""; cursor is not null; )
            {
                var page = ValueOf(
                    await queries.ListAsync(Operator.Caller, prefix, ValueOf(Paging.Of(cursor, Paging.MaxLimit)))
                );
                rows.AddRange(
                    page.Items.Select(account =>
                        new[]
                        {
                            account.Id,
                            account.Login?.Email ?? "-",
                            StateOf(account),
                            account.Name,
                            string.Join(", ", account.Grants.Select(grant => grant.DescribeInFull())),
                        }
                    )
                );
                cursor = page.Next;
            }
        }

        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        return string.Join(
            '\n',
            rows.Select(row => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd())
        );
    }

    private static string StateOf(AccountView account) =>
        (
            account.Revoked ? "revoked"
            : account.Login?.LockedUntil is { } until ? $"locked until {InstantPattern.General.Format(until)}"
            : "active"
        )
        + (account.Login?.HasTotp == true ? ", TOTP" : "")
        + (account.Login?.UsesProvider == true ? ", OIDC" : "");
}
