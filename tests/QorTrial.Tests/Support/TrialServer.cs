using System.Globalization;
using Alba;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Npgsql;
using QorTrial.Application;
using QorTrial.Testing;
using QorTrial.Web.Hosting;

namespace QorTrial.Tests.Support;

/// <summary>
/// The whole server in this process, on a database of its own, with a clock that tests move. Use it as a class fixture:
/// the tests of a class take turns, and each creates its own study.
/// </summary>
public class TrialServer : IAsyncLifetime
{
    public const string AdminToken = "the-admin-token-of-the-tests";

    /// <summary>Where the clock stands when a test has just created its study.</summary>
    public const string Today = "2026-03-01T03:00:00Z";

    private int studies;

    public FakeTimeProvider Clock { get; } = new(Instant(Today));

    public string ConnectionString { get; protected set; }

    public IAlbaHost Host { get; private set; }

    public virtual IServiceProvider Services => Host.Services;

    public Api Admin => As(AdminToken);

    protected virtual bool OnlyNode => true;

    protected virtual string BootstrapToken => AdminToken;

    protected virtual bool IsRunning => Host is not null;

    public static DateTimeOffset Instant(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    public virtual async ValueTask InitializeAsync()
    {
        ConnectionString = await TestPostgres.NewDatabaseAsync();
        await StartAsync();
    }

    public virtual async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await StopAsync();
    }

    public async Task StartAsync()
    {
        var builder = TrialHost.CreateBuilder(
            new StoreSettings(ConnectionString, OnlyNode) { BootstrapToken = BootstrapToken }
        );
        builder.Services.AddSingleton<TimeProvider>(Clock);
        builder.Services.Configure<PasswordHasherOptions>(hasher => hasher.IterationCount = 1000);

        // All tests come from one address.
        builder.Configuration.AddInMemoryCollection([
            new("QORTRIAL_RATE_SIGN_IN", "0"),
            new("QORTRIAL_RATE_LINKS", "0"),
            new("QORTRIAL_RATE_ANONYMOUS", "0"),
        ]);

        // This host has no limit on bodies, and would warn each time that a route raises it.
        builder.Configuration["Logging:LogLevel:Microsoft.AspNetCore.Routing.EndpointRoutingMiddleware"] = "Error";
        Configure(builder);
        await RunAsync(builder);
    }

    public async Task StopAsync()
    {
        await (Host?.DisposeAsync() ?? ValueTask.CompletedTask);
        Host = null;
    }

    /// <summary>A caller with that token, or with none. It keeps working across a restart.</summary>
    public Api As(string token) => new(NewClient, token);

    /// <summary>Creates a study with an id of its own, by default the paper's, and gives its manager.</summary>
    public async Task<StudyApi> NewStudyAsync(string protocol = null)
    {
        Clock.AdjustTime(Instant(Today));
        var id = $"study{Interlocked.Increment(ref studies)}";
        var lines = (protocol ?? Repository.Read("docs/examples/qor40k.yaml"))
            .Split('\n')
            .Select(line => line.StartsWith("id:", StringComparison.Ordinal) ? $"id: {id}" : line);
        await Admin.Post("/api/studies", string.Join('\n', lines), ("Content-Type", "application/yaml")).Ok();
        return await GrantAsync(id, "manager");
    }

    public async Task<StudyApi> GrantAsync(string study, string role, string site = null)
    {
        var account = await Admin
            .Post(
                "/api/service-accounts",
                new
                {
                    name = role,
                    grants = new[]
                    {
                        new
                        {
                            study,
                            role,
                            site,
                        },
                    },
                }
            )
            .Ok();
        return new(NewClient, (string)account["token"], study);
    }

    /// <summary>
    /// Moves the clock on. Wolverine goes by the real time, so its stored timers are brought forward as much, and then
    /// waited for.
    /// </summary>
    public async Task AdvanceToAsync(string instant)
    {
        var step = Instant(instant) - Clock.GetUtcNow();
        Clock.Advance(step);
        await SqlAsync(
            "update wolverine.wolverine_incoming_envelopes set execution_time = execution_time - $1 where status = 'Scheduled'",
            step
        );
        if (IsRunning)
        {
            await TimersSettledAsync();
        }
    }

    public Task TimersSettledAsync() =>
        Eventually.HoldsAsync("no timer is due", async () =>
            await SqlAsync(
                "select exists (select from wolverine.wolverine_incoming_envelopes where status = 'Incoming' or (status = 'Scheduled' and execution_time <= now()))"
            )
                is false
        );

    /// <summary>Without refused access, which is logged a moment after the refusal.</summary>
    public async Task<long> EventCountAsync() =>
        (long)await SqlAsync("select count(*) from mt_events where type <> 'access_refused'");

    /// <summary>All that the database holds, as one text to search.</summary>
    public async Task<string> EveryRowAsync() =>
        (string)
            await SqlAsync(
                "select string_agg(query_to_xml(format('select t::text from %I.%I t', schemaname, tablename), false, false, '')::text, '') from pg_tables where schemaname in ('public', 'wolverine')"
            );

    /// <summary>Runs SQL as the database's superuser, and gives the first value of the result.</summary>
    public async Task<object> SqlAsync(string sql, params object[] values)
    {
        await using var connection = new NpgsqlConnection(ConnectionString + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
        return await command.ExecuteScalarAsync();
    }

    /// <summary>Changes events as only the database's administrator can: past the guard.</summary>
    public Task TamperAsync(string sql) => SqlAsync($"set session_replication_role = replica; {sql}");

    protected virtual async Task RunAsync(WebApplicationBuilder builder) =>
        Host = await AlbaHost.For(builder, app => app.UseTrial());

    protected virtual HttpClient NewClient() => Host.Server.CreateClient();

    protected virtual void Configure(WebApplicationBuilder builder) { }
}
