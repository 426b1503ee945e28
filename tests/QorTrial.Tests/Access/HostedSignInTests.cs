using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.Tokens;
using QorTrial.Application;
using QorTrial.Application.Access;
using QorTrial.Tests.Support;
using QorTrial.Web.Authentication;

namespace QorTrial.Tests.Access;

/// <summary>Signing in over HTTP: the provider, the proxy, rate limits and logs.</summary>
public sealed class HostedSignInTests(HostedServer server) : IClassFixture<HostedServer>
{
    private static readonly Grant Admin = new(Role.Admin);

    [Fact]
    public async Task The_provider_lets_in_the_subject_who_accepted_an_invitation_and_nobody_else()
    {
        var (email, subject, _) = await JoinAsync();
        var (member, stranger) = (Visitor.Of(server), Visitor.Of(server));

        Assert.Contains(
            email,
            (await member.GetAsync("/sign-in/provider?returnUrl=/account")).Text,
            StringComparison.Ordinal
        );

        (server.Provider.Subject, server.Provider.Alter) = ($"{subject}-other", token => token.Claims["email"] = email);
        Assert.Equal(403, (await stranger.GetAsync("/sign-in/provider")).Status);
        Assert.Equal(401, (await stranger.GetAsync("/api/me")).Status);
        Assert.True(
            (
                await server
                    .Host.Services.GetRequiredService<SignIn>()
                    .WithProviderAsync(new("https://other.example", subject, null), null)
            ).IsRefused
        );
    }

    [Fact]
    public async Task A_cancelled_sign_in_or_a_token_that_is_not_for_this_one_begins_no_session()
    {
        await JoinAsync();
        Action<SecurityTokenDescriptor>[] faults =
        [
            token => token.Audience = "another-client",
            token => token.Issuer = "https://other.example",
            token => token.Claims["nonce"] = "stale",
            token => (token.NotBefore, token.Expires) = (DateTime.UtcNow.AddHours(-2), DateTime.UtcNow.AddHours(-1)),
            token => token.SigningCredentials = new(LoopbackProvider.NewKey(), SecurityAlgorithms.RsaSha256),
            token => token.Claims.Remove("sub"),
        ];
        var visitor = Visitor.Of(server);
        foreach (var fault in faults)
        {
            server.Provider.Alter = fault;
            Assert.Equal(400, (await visitor.GetAsync("/sign-in/provider")).Status);
        }

        (server.Provider.Subject, server.Provider.Alter) = (null, null);
        Assert.Contains("was cancelled", (await visitor.GetAsync("/sign-in/provider")).Text, StringComparison.Ordinal);
        Assert.Equal(401, (await visitor.GetAsync("/api/me")).Status);
    }

    [Theory]
    [InlineData(-120, "")]
    [InlineData(-0.5, "")]
    [InlineData(60, "")]
    [InlineData(-121, "relied on an earlier sign-in")]
    [InlineData(-86_400, "relied on an earlier sign-in")]
    [InlineData(61, "the two clocks differ")]
    [InlineData(1e15, "no usable auth_time")]
    [InlineData("yesterday", "no usable auth_time")]
    [InlineData("left out", "no usable auth_time")]
    public async Task Only_a_fresh_check_by_the_provider_signs_in_or_accepts_an_invitation(object age, string cause)
    {
        await JoinAsync();
        var invitation = $"/invitation/{await Person.InviteAsync(server.Admin, Person.NewEmail(), Admin)}";
        server.Provider.Alter = token =>
        {
            token.Claims.Remove("auth_time");
            if (age is not "left out")
            {
                token.Claims["auth_time"] =
                    age is string ? age : server.Clock.GetUtcNow().ToUnixTimeSeconds() + Convert.ToDouble(age, null);
            }
        };

        foreach (var door in new[] { "/sign-in", invitation })
        {
            var visitor = Visitor.Of(server);
            var reply = await visitor.GetAsync($"{door}/provider");
            Assert.Equal(
                cause is "" ? (200, 200) : (400, 401),
                (reply.Status, (await visitor.GetAsync("/api/me")).Status)
            );
            Assert.Contains(cause is "" ? "Sign out" : cause, reply.Text, StringComparison.Ordinal);
            server.Provider.Subject = Guid.NewGuid().ToString();
        }

        Assert.Equal(cause is "" ? 404 : 200, (await Visitor.Of(server).GetAsync(invitation)).Status);
    }

    [Fact]
    public async Task Minutes_spent_at_the_provider_after_giving_the_password_do_not_make_a_sign_in_stale()
    {
        await JoinAsync();
        var visitor = Visitor.Of(server);
        server.Provider.Alter = _ => server.Clock.Advance(TimeSpan.FromMinutes(5));

        await visitor.GetAsync("/sign-in/provider");

        Assert.Equal(200, (await visitor.GetAsync("/api/me")).Status);
    }

    [Fact]
    public async Task A_signing_password_is_set_soon_after_the_providers_check_and_opens_no_session()
    {
        const string Fields = $"password={Person.Password}&again={Person.Password}";
        var (email, _, visitor) = await JoinAsync();
        var caller = new Caller("", []) { Account = (string)(await visitor.GetAsync("/api/me").Ok())["account"] };
        var again = server.Host.Services.GetRequiredService<Reauthentication>();
        Assert.Equal("no-signing-password", (await again.VerifyAsync(caller, Person.Password, null)).Refusal.Code);

        server.Clock.Advance(TimeSpan.FromMinutes(10));
        Assert.Equal(409, (await visitor.SubmitAsync("/account/password", Fields)).Status);
        server.Provider.ProvedAt = server.Clock.GetUtcNow();
        await visitor.GetAsync("/sign-in/provider");
        Assert.Equal(200, (await visitor.SubmitAsync("/account/password", Fields)).Status);

        Assert.Equal(Person.Name, (await again.VerifyAsync(caller, Person.Password, null)).Value.Name);
        Assert.Equal(422, (await Visitor.Of(server).SignInAsync(email)).Status);
    }

    [Fact]
    public async Task Signing_in_returns_to_the_page_asked_for_and_signing_out_ends_the_session_at_the_server()
    {
        var (person, visitor) = (await Person.JoinAsync(server, Admin), Visitor.Of(server));
        Assert.Equal(
            400,
            (
                await visitor.SendAsync(
                    new("http://localhost/sign-in"),
                    $"email={person.Email}&password={Person.Password}"
                )
            ).Status
        );

        await visitor.SignInAsync(person.Email, page: "/access-log?account=x");
        Assert.Equal("/access-log?account=x", visitor.Address.PathAndQuery);
        Assert.Equal(
            400,
            (await visitor.SendAsync(new("http://localhost/service-accounts/new"), "name=x&roles=admin//")).Status
        );

        await visitor.SubmitAsync("/sign-out", "");
        Assert.Equal(401, (await visitor.GetAsync("/api/me")).Status);
        Assert.Equal(
            1L,
            await server.SqlAsync(
                "select count(*) from mt_doc_browser_session where data ->> 'account' = $1",
                person.Id
            )
        );
        Assert.Equal(
            ["signed_out", "signed_in"],
            (await server.Admin.Items($"/api/access-log?account={person.Id}&limit=2"))
                .Take(2)
                .Select(entry => (string)entry["type"])
        );
    }

    [Theory]
    [InlineData("/studies/a?q=%2F%2Fb", "/studies/a?q=%2F%2Fb")]
    [InlineData("https://elsewhere.example", "/")]
    [InlineData("//elsewhere.example", "/")]
    [InlineData("/\\elsewhere.example", "/")]
    [InlineData("/\t/elsewhere.example", "/")]
    [InlineData("/서울", "/")]
    [InlineData("/sign-out", "/")]
    public void Only_a_path_on_this_server_is_returned_to(string asked, string given) =>
        Assert.Equal(given, SignInRedirect.Local(asked));

    [Fact]
    public async Task Tries_are_limited_by_the_address_that_the_proxy_names_and_by_no_one_elses_word()
    {
        async Task<int> TriesAsync(string peer, Func<int, string> forwarded)
        {
            var tries = 0;
            while (tries < 100 && (await SendAsync("POST", "/sign-in", peer, forwarded(tries))).StatusCode != 429)
            {
                tries++;
            }

            return tries;
        }

        Assert.InRange(await TriesAsync(HostedServer.Proxy, tries => $"203.0.113.{tries}, 198.51.100.1"), 30, 60);
        Assert.InRange(await TriesAsync("198.51.100.2", tries => $"203.0.113.{tries}"), 30, 60);
        Assert.Equal(400, (await SendAsync("POST", "/sign-in", HostedServer.Proxy, "198.51.100.3")).StatusCode);
        Assert.Contains(
            "secure",
            (await SendAsync("GET", "/sign-in", HostedServer.Proxy, "198.51.100.1")).Headers.SetCookie.ToString(),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(
            "secure",
            (await SendAsync("GET", "/sign-in", "198.51.100.2", "198.51.100.1")).Headers.SetCookie.ToString(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_API_is_not_throttled_where_anonymous_routes_are()
    {
        var statuses = new List<(int Api, int Open)>();
        while (statuses.Count < 2500 && statuses is not [.., (_, 429)])
        {
            statuses.Add(
                (
                    (await SendAsync("GET", "/api/me", "198.51.100.9", "", TrialServer.AdminToken)).StatusCode,
                    (await SendAsync("GET", "/assets/icon.svg", "198.51.100.9", "")).StatusCode
                )
            );
        }

        Assert.Equal([(200, 200), (200, 429)], statuses.Distinct());
    }

    [Fact]
    public async Task A_participant_past_the_limit_is_told_so_in_every_language()
    {
        HttpResponse reply = null;
        for (var tries = 0; tries < 1300 && reply?.StatusCode != 429; tries++)
        {
            reply = await SendAsync("GET", "/answer/unknown", "198.51.100.10", "");
        }

        using var page = new StreamReader(reply.Body);
        Assert.Equal(429, reply.StatusCode);
        Assert.Matches("(?s)<main class=\"answering\">.*Try again.*다시 시도.*Coba lagi", await page.ReadToEndAsync());
    }

    [Fact]
    public async Task The_log_holds_no_link_password_or_address()
    {
        var email = Person.NewEmail();
        var token = await Person.InviteAsync(server.Admin, email, Admin);

        Assert.Equal(
            200,
            (
                await Visitor
                    .Of(server)
                    .SubmitAsync($"/invitation/{token}", $"password={Person.Password}&again={Person.Password}")
            ).Status
        );
        Assert.Equal(404, (await Visitor.Of(server).GetAsync($"/invitation/{token}")).Status);

        Assert.NotEmpty(server.Log.Lines);
        Assert.All([token, email, Person.Password], secret =>
            Assert.DoesNotContain(server.Log.Lines, line => line.Contains(secret, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("QORTRIAL_IDLE_MINUTES", "0")]
    [InlineData("QORTRIAL_RATE_SIGN_IN", "many")]
    [InlineData("QORTRIAL_PROXIES", "proxy.hospital.example")]
    [InlineData("QORTRIAL_PROXIES", "8080")]
    [InlineData("QORTRIAL_OIDC_AUTHORITY", "http://login.hospital.example")]
    public void A_bad_setting_is_named(string name, string value) =>
        Assert.StartsWith(
            name,
            Assert
                .Throws<SettingException>(() =>
                    new AccessSettings(new ConfigurationBuilder().AddInMemoryCollection([new(name, value)]).Build())
                )
                .Message,
            StringComparison.Ordinal
        );

    /// <summary>In memory: the addresses are only what the request claims.</summary>
    private async Task<HttpResponse> SendAsync(
        string method,
        string path,
        string peer,
        string forwarded,
        string token = null
    ) =>
        (
            await server.Host.Server.SendAsync(http =>
            {
                (http.Request.Method, http.Request.Path, http.Connection.RemoteIpAddress) = (
                    method,
                    path,
                    IPAddress.Parse(peer)
                );
                (http.Request.Headers["X-Forwarded-For"], http.Request.Headers["X-Forwarded-Proto"]) = (
                    forwarded,
                    "https"
                );
                http.Request.Headers.Authorization = token is null ? default : new($"Bearer {token}");
            })
        ).Response;

    private async Task<(string Email, string Subject, Visitor Visitor)> JoinAsync()
    {
        var (email, subject, visitor) = (Person.NewEmail(), Guid.NewGuid().ToString(), Visitor.Of(server));
        (server.Provider.Subject, server.Provider.Alter, server.Provider.ProvedAt) = (
            subject,
            null,
            server.Clock.GetUtcNow()
        );
        var reply = await visitor.GetAsync(
            $"/invitation/{await Person.InviteAsync(server.Admin, email, Admin)}/provider"
        );
        Assert.True(reply.Status == 200, $"{visitor.Address}: {reply.Status} {reply.Text}");
        return (email, subject, visitor);
    }
}
