using QorTrial.Application.Access;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Faults;

public sealed class OutageTests
{
    [Fact]
    public async Task Routes_that_need_no_database_answer_without_it_whatever_token_or_cookie_is_sent()
    {
        using var scratch = new Scratch();
        await using var postgres = await Scratch.StartAsync(scratch["data"]);
        await using var server = new StoredStudy(postgres.ConnectionString);
        await server.StartAsync();
        var person = await Person.JoinAsync(server, new Grant(Role.Admin));
        (string, string)[] credentials =
        [
            ("Authorization", $"Bearer {TrialServer.AdminToken}"),
            ("Authorization", "Bearer a-token-of-the-proxy"),
            person.Cookie,
        ];
        string[] paths =
        [
            "/health/live",
            "/openapi/v1.json",
            "/assets/site.css",
            "/assets/site.js",
            "/assets/icon.svg",
        ];
        await postgres.DisposeAsync();

        foreach (var credential in credentials)
        {
            Task<Reply> GetAsync(string path) => server.As(null).Send(HttpMethod.Get, path, null, credential);
            foreach (var path in paths)
            {
                Assert.Equal((path, 200), (path, (await GetAsync(path)).Status));
            }

            var ready = await GetAsync("/health/ready");
            Assert.Equal((503, "Unhealthy"), (ready.Status, ready.Text));
            await GetAsync("/api/studies").Refused(503, "database", "unavailable");
            Assert.Contains(
                "The database is not available",
                (await GetAsync("/people")).Text,
                StringComparison.Ordinal
            );
        }

        // A server stops in good order only if it can tell its database so.
        await using var again = await Scratch.StartAsync(scratch["data"]);
        await server.StopAsync();
    }
}
