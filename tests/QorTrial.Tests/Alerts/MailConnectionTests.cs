using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Time.Testing;
using QorTrial.Application;
using QorTrial.Application.Mail;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Alerts;

public sealed class MailConnectionTests
{
    private static readonly Letter Letter = new("m1", "office@example.org", "Hello", "Text");

    private readonly FakeTimeProvider clock = new();

    [Theory]
    [InlineData("no list", "")]
    [InlineData("list is missing", "")]
    [InlineData("not on the list", "")]
    [InlineData("revoked", "has been revoked.")]
    [InlineData("expired", "has expired, or is not valid yet.")]
    [InlineData("other name", "is not for the name in QORTRIAL_SMTP_HOST.")]
    [InlineData("other authority", "is not trusted. Name its authority in QORTRIAL_SMTP_CA_FILE.")]
    [InlineData("no authority named", "is not trusted. Name its authority in QORTRIAL_SMTP_CA_FILE.")]
    public async Task A_private_authority_needs_no_revocation_list_and_a_bad_certificate_still_fails(
        string situation,
        string fault
    )
    {
        using Authority ours = new(),
            other = new();
        byte[] list = null;
        await using var lists = await LoopbackSite.StartAsync(context =>
            list is not null
                ? context.Response.Body.WriteAsync(list).AsTask()
                : Task.FromResult(context.Response.StatusCode = 404)
        );
        using var certificate = situation switch
        {
            "list is missing" or "not on the list" or "revoked" => ours.Issue(list: $"{lists.Urls.Single()}/list.crl"),
            "expired" => ours.Issue(expired: true),
            "other name" => ours.Issue("mail.example.org"),
            "other authority" => other.Issue(),
            _ => ours.Issue(),
        };
        list = situation switch
        {
            "revoked" => ours.RevocationList(certificate),
            "not on the list" => ours.RevocationList(),
            _ => null,
        };
        using var server = new ScriptedMailServer(certificate);

        var failure = await Sender(server, ("CA_FILE", situation == "no authority named" ? null : ours.File))
            .SendAsync(Letter);

        Assert.Equal(fault == "" ? null : new SendFailure($"The mail server's certificate {fault}"), failure);
        Assert.Equal(fault == "" ? 1 : 0, server.Messages.Count);
    }

    [Theory]
    [InlineData(599, "")]
    [InlineData(600, "The mail server did not answer within 10 minutes.")]
    public async Task The_server_has_ten_minutes_after_the_end_of_the_message(int seconds, string cause)
    {
        var answer = new TaskCompletionSource();
        using var server = new ScriptedMailServer { BeforeAnswer = _ => answer.Task };

        var sending = Sender(server).SendAsync(Letter);
        await Eventually.HoldsAsync("the message has arrived", () => Task.FromResult(!server.Messages.IsEmpty));
        clock.Advance(TimeSpan.FromSeconds(seconds));
        answer.SetResult();

        Assert.Equal(cause, (await sending)?.Cause ?? "");
    }

    [Fact]
    public async Task An_access_token_is_kept_until_it_nears_its_end_or_is_refused()
    {
        var asked = new ConcurrentQueue<string>();
        await using var tokens = await LoopbackSite.StartAsync(async context =>
        {
            var form = await context.Request.ReadFormAsync();
            asked.Enqueue(string.Join(' ', form.Select(field => $"{field.Key}={field.Value}").Order()));
            await context.Response.WriteAsync(
                $$"""{"token_type": "Bearer", "expires_in": 3599, "access_token": "token{{asked.Count}}"}"""
            );
        });
        using var authority = new Authority();
        using var certificate = authority.Issue();
        using var server = new ScriptedMailServer(certificate) { Token = "token1" };
        var sender = Sender(server, [("CA_FILE", authority.File), .. OAuth(tokens.Urls.Single())]);

        Assert.Null(await sender.SendAsync(Letter));
        clock.Advance(TimeSpan.FromMinutes(50));
        Assert.Null(await sender.SendAsync(Letter));
        Assert.Equal(
            "client_id=trials client_secret=s3cret+&= grant_type=client_credentials scope=https://outlook.office365.com/.default",
            Assert.Single(asked)
        );
        Assert.Equal("XOAUTH2 user=trials@example.org|auth=Bearer token1||", server.SignIns.First());

        server.Token = "token2";
        clock.Advance(TimeSpan.FromMinutes(9));
        Assert.Null(await sender.SendAsync(Letter));

        server.Token = "token3";
        Assert.StartsWith(
            "The mail server did not accept the access token",
            (await sender.SendAsync(Letter)).Cause,
            StringComparison.Ordinal
        );
        Assert.Null(await sender.SendAsync(Letter));
        Assert.Equal((3, 4), (asked.Count, server.Messages.Count));
    }

    [Theory]
    [InlineData(200, """{"access_token": "t", "expires_in": "3599"}""", "OAUTHBEARER", "")]
    [InlineData(
        200,
        """{"access_token": "t"}""",
        "PLAIN",
        "does not offer the STARTTLS or the sign-in that the settings ask for."
    )]
    [InlineData(
        401,
        """{"error": "invalid_client", "error_description": "s3cret"}""",
        "XOAUTH2",
        "it answered invalid_client."
    )]
    [InlineData(400, """{"error": "invalid_scope"}""", "XOAUTH2", "it answered invalid_scope.")]
    [InlineData(400, """{"error": "s3cret"}""", "XOAUTH2", "it answered 400 without one.")]
    [InlineData(200, "<html>s3cret", "XOAUTH2", "it answered 200 without one.")]
    [InlineData(200, "[]", "XOAUTH2", "it answered 200 without one.")]
    [InlineData(200, "", "XOAUTH2", "it answered 200 without one.")]
    [InlineData(307, "", "XOAUTH2", "it answered 307 without one.")]
    public async Task A_sign_in_by_token_works_or_names_its_cause_in_our_own_words(
        int status,
        string body,
        string mechanisms,
        string cause
    )
    {
        await using var tokens = await LoopbackSite.StartAsync(context =>
        {
            (context.Response.StatusCode, context.Response.Headers.Location) = (status, "/elsewhere");
            return context.Response.WriteAsync(body);
        });
        using var server = new ScriptedMailServer { Token = "t", Mechanisms = mechanisms };

        var failure = await Sender(server, OAuth(tokens.Urls.Single())).SendAsync(Letter);

        Assert.Equal(cause == "" ? 1 : 0, server.Messages.Count);
        Assert.EndsWith(cause == "" ? "taken" : cause, failure?.Cause ?? "taken", StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", $"{failure}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("OAUTH_TOKEN_URL", "http://login.example.org/token")]
    [InlineData("OAUTH_TOKEN_URL", "")]
    [InlineData("OAUTH_CLIENT_ID", "")]
    [InlineData("OAUTH_CLIENT_SECRET", "")]
    [InlineData("PASSWORD", "s3cret")]
    [InlineData("SECURITY", "none")]
    [InlineData("CA_FILE", "/no/such/file.pem")]
    [InlineData("CA_FILE", "/dev/null")]
    public void A_bad_setting_of_the_connection_names_its_variable(string name, string value)
    {
        using var server = new ScriptedMailServer();

        var failure = Assert.Throws<SettingException>(() =>
            Sender(
                server,
                [
                    ("HOST", "smtp.example.org"),
                    ("SECURITY", "tls"),
                    .. OAuth("https://login.example.org"),
                    (name, value),
                ]
            )
        );

        Assert.StartsWith($"QORTRIAL_SMTP_{name} must be", failure.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", failure.Message, StringComparison.Ordinal);
    }

    private static (string, string)[] OAuth(string site) =>
        [("OAUTH_TOKEN_URL", $"{site}/token"), ("OAUTH_CLIENT_ID", "trials"), ("OAUTH_CLIENT_SECRET", "s3cret+&=")];

    private MailSender Sender(ScriptedMailServer server, params (string Name, string Value)[] more)
    {
        var settings = server.Settings;
        Array.ForEach(more, setting => settings[$"QORTRIAL_SMTP_{setting.Name}"] = setting.Value);
        return new(new ConfigurationBuilder().AddInMemoryCollection(settings).Build(), clock) { Timers = clock };
    }
}
