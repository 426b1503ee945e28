using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Tests.Alerts;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Access;

/// <summary>A lockout concerns all of a server's admins, so each test has a server of its own.</summary>
public sealed class LockoutAlarmTests
{
    private static readonly Grant Admin = new(Role.Admin);

    [Fact]
    public async Task Each_admin_gets_one_mail_for_a_lockout_at_sign_in_or_at_a_signature()
    {
        await using var server = new AlertServer();
        await server.InitializeAsync();
        var study = await server.NewStudyAsync(AlertServer.Protocol);
        var (first, second) = (await Person.JoinAsync(server, Admin), await Person.JoinAsync(server, Admin));
        var manager = await Person.JoinAsync(server, new Grant(Role.Manager, study.Study));
        var signer = await Person.JoinAsync(server, new Grant(Role.Investigator, study.Study, "seoul"));

        await GuessAsync(server, manager, 4);
        Assert.Empty(await server.Admin.Items("/api/lockouts"));
        await GuessAsync(server, manager, 7);
        await server.TimersSettledAsync();

        Assert.Equal(
            [1, 1, 0, 0],
            new[] { first, second, manager, signer }.Select(person => server.Mail.To(person.Email).Count)
        );
        var mail = server.Mail.To(first.Email)[0].Message;
        Assert.Equal("[QorTrial] An account was locked", mail.Subject);
        Assert.StartsWith(
            $"The account of Ward nurse ({manager.Id}) was locked at 2026-03-01 03:00 (UTC), after 5 wrong passwords "
                + "or codes in a row. The lock ends at 2026-03-01 03:15 (UTC).",
            mail.TextBody,
            StringComparison.Ordinal
        );
        Assert.Contains("https://trials.example.org/lockouts", mail.TextBody, StringComparison.Ordinal);

        await server.AdvanceAsync(1);
        for (var tries = 0; tries < 5; tries++)
        {
            await server.Services.GetRequiredService<Reauthentication>().VerifyAsync(signer.Caller, "a guess", null);
        }

        await server.TimersSettledAsync();
        Assert.Contains(signer.Id, server.Mail.To(second.Email)[1].Message.TextBody, StringComparison.Ordinal);
        Assert.Equal(
            [$"{signer.Id} delivered delivered", $"{manager.Id} delivered delivered"],
            (await server.Admin.Items("/api/lockouts?limit=1")).Select(item =>
                $"{item["account"]} {item["mails"][0]["state"]} {item["mails"][1]["state"]}"
            )
        );
    }

    [Fact]
    public async Task A_mail_that_is_refused_shows_why_outlasts_a_restart_and_never_goes_to_a_former_admin()
    {
        await using var server = new AlertServer();
        await server.InitializeAsync();
        var invitation = await Person.InviteAsync(server.Admin, "busy@ward.example", Admin);
        await server.Services.GetRequiredService<Joining>().WithPasswordAsync(invitation, Person.Password, null);
        var busy = (string)Assert.Single(await server.Admin.Items("/api/people"))["id"];

        await GuessAsync(server, await Person.JoinAsync(server, Admin), 5);
        await server.TimersSettledAsync();
        Assert.Contains(
            "1 of 2 sent The mail server",
            await server.Admin.Get("/lockouts").Shows(),
            StringComparison.Ordinal
        );

        await server.Admin.Post($"/api/people/{busy}/revocation", new { reason = "Left" }).Ok();
        await server.StopAsync();
        await server.StartAsync();
        await server.AdvanceAsync(3600);

        Assert.Equal(
            ["cancelled", "delivered"],
            Assert
                .Single(await server.Admin.Items("/api/lockouts"))["mails"]
                .AsArray()
                .Select(mail => (string)mail["state"])
                .Order()
        );
    }

    [Fact]
    public async Task Without_mail_every_page_tells_each_admin_until_they_have_marked_it_as_seen()
    {
        await using var server = new TrialServer();
        await server.InitializeAsync();
        var study = await server.NewStudyAsync();
        var (first, second) = (await Person.JoinAsync(server, Admin), await Person.JoinAsync(server, Admin));
        var manager = await Person.JoinAsync(server, new Grant(Role.Manager, study.Study));
        await GuessAsync(server, manager, 5);

        // The lock has ended by the time that anyone looks.
        server.Clock.Advance(TimeSpan.FromMinutes(16));
        var visitor = Visitor.Of(server);
        Assert.Contains("1 new lockout.", await visitor.SignInAsync(first.Email).Shows(), StringComparison.Ordinal);
        Assert.DoesNotContain("lockout", await manager.GetAsync(server, "/studies").Shows(), StringComparison.Ordinal);
        var page = await visitor.GetAsync("/lockouts");
        Assert.Contains("cannot send mail", page.Text, StringComparison.Ordinal);
        var shown = Regex.Match(page.Text, "name=\"newest\" value=\"([^\"]+)").Groups[1].Value;

        await GuessAsync(server, manager, 5);
        await visitor.SubmitAsync("/lockouts", $"newest={shown}").Shows();

        Assert.Contains("1 new lockout.", await visitor.GetAsync("/account").Shows(), StringComparison.Ordinal);
        Assert.Contains("2 new lockouts.", await second.GetAsync(server, "/studies").Shows(), StringComparison.Ordinal);
        await visitor
            .SubmitAsync("/lockouts", $"newest={(await server.Admin.Items("/api/lockouts"))[0]["id"]}")
            .Shows();
        Assert.DoesNotContain("lockout", await visitor.GetAsync("/studies").Shows(), StringComparison.Ordinal);
    }

    private static async Task GuessAsync(TrialServer server, Person victim, int times)
    {
        for (var tries = 0; tries < times; tries++)
        {
            Assert.Equal(422, (await Visitor.Of(server).SignInAsync(victim.Email, "a guess")).Status);
        }
    }
}
