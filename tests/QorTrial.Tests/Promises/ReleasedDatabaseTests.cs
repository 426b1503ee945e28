using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Testing;
using QorTrial.Tests.Faults;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Promises;

/// <summary>
/// Opens a database as a release left it, with that release's tables, functions and timers. <see cref="UpgradeTests"/>
/// restores backups instead, which fills today's tables.
/// </summary>
public sealed class ReleasedDatabaseTests
{
    private const string S = $"/api/studies/{SyntheticTrial.Study}";

    /// <summary>
    /// What the release was asked when its database was recorded. Its answers lie beside the database.
    /// </summary>
    private static readonly string[] Reads =
    [
        S,
        $"{S}/participants",
        $"{S}/participants/synthetic-1",
        $"{S}/participants/synthetic-2",
        $"{S}/participants/synthetic-2?asOf=Interim",
        $"{S}/participants/synthetic-2/history",
        $"{S}/flow",
        $"{S}/flow?asOf=Interim",
        $"{S}/completion?site=seoul",
        $"{S}/scores",
        $"{S}/deviations",
        $"{S}/deviations?asOf=Interim",
        $"{S}/queries",
        $"{S}/worklist",
        $"{S}/amendments",
        $"{S}/wording",
        $"{S}/participants/synthetic-1/links",
        $"{S}/people",
        $"{S}/cuts",
        $"{S}/cuts/comparison?from=Interim",
        $"{S}/audit/seals",
        $"{S}/audit/trail?limit=1000",
        $"{S}/audit/verification",
        "/api/service-accounts",
        "/api/audit/trail",
        "/api/audit/verification",
    ];

    public static TheoryData<int> Formats =>
        [
            .. Directory
                .GetFiles(Repository.PathOf(Baseline.Folder), "format-*.sql")
                .Select(file => int.Parse(Path.GetFileNameWithoutExtension(file).Split('-')[1], null)),
        ];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task It_gives_the_answers_that_the_release_gave_and_the_trial_goes_on(int format)
    {
        await using var server = new StoredStudy(await TestPostgres.NewDatabaseAsync());
        await server.SqlAsync(await File.ReadAllTextAsync(PathOf(format, "sql")));
        await server.StartAsync();

        foreach (var (path, released) in JsonNode.Parse(await File.ReadAllTextAsync(PathOf(format, "json"))).AsObject())
        {
            AssertContains(released, await server.Admin.Get(path).Ok(), path);
        }

        var study = await server.GrantAsync(SyntheticTrial.Study, "manager");
        Assert.False(
            (
                await server
                    .Services.GetRequiredService<SignIn>()
                    .WithPasswordAsync(SyntheticTrial.Email, Person.Password, null)
            ).IsRefused
        );
        await study.Screen("synthetic-2").Refused(409, "id");
        Assert.DoesNotContain("synthetic-1 month1 missed", await study.Deviations());
        server.Clock.AdjustTime(TrialServer.Instant("2026-05-01T00:00:00Z"));
        await Eventually.HoldsAsync("a stored timer has fired", async () =>
        {
            await server.SqlAsync(
                "update wolverine.wolverine_incoming_envelopes set execution_time = now() where status = 'Scheduled'"
            );
            return (await study.Deviations()).Contains("synthetic-1 month1 missed");
        });
        Assert.Empty((await study.Get("audit/verification").Ok())["problems"].AsArray());
    }

    /// <summary>Run it once for each format, on the released code. It needs pg_dump, and overwrites nothing.</summary>
    [Fact(Explicit = true)]
    public async Task Record_the_release_of_this_format()
    {
        var format = StoreVersion.Current.Format;
        Assert.False(File.Exists(PathOf(format, "sql")), "This format has been recorded.");
        await using var server = new StoredStudy(await TestPostgres.NewDatabaseAsync());
        await server.StartAsync();
        await SyntheticTrial.EnterAsync(server);
        await server.TimersSettledAsync();
        var answers = new JsonObject();
        foreach (var path in Reads)
        {
            answers[path] = await server.Admin.Get(path).Ok();
        }

        var stored = ((string[])await server.SqlAsync("select array_agg(distinct type::text) from mt_events")).Order();
        Assert.Equal(
            Directory
                .GetFiles(Repository.PathOf("tests/QorTrial.Tests/Storage/Events"))
                .Select(Path.GetFileNameWithoutExtension)
                .Order(),
            stored
        );
        await server.StopAsync();

        // No private key belongs in a repository. The server makes new ones, and a seal carries its public key.
        await server.SqlAsync("delete from mt_doc_protection_key; delete from mt_doc_seal_key");

        // Wolverine's log of its nodes names the folder that this database lay in.
        await server.SqlAsync("delete from wolverine.wolverine_node_records");
        await File.WriteAllLinesAsync(PathOf(format, "sql"), await DumpAsync(new(server.ConnectionString)));
        var oneLineEach = answers.Select(answer =>
            $"  {JsonSerializer.Serialize(answer.Key)}: {answer.Value.ToJsonString()}"
        );
        await File.WriteAllTextAsync(PathOf(format, "json"), $"{{\n{string.Join(",\n", oneLineEach)}\n}}\n");
    }

    private static string PathOf(int format, string extension) =>
        Repository.PathOf($"{Baseline.Folder}/format-{format}.{extension}");

    /// <summary>An answer may have gained members since the release. Everything that it had must be the same.</summary>
    private static void AssertContains(JsonNode released, JsonNode present, string where)
    {
        switch (released, present)
        {
            case (JsonObject old, JsonObject now):
                foreach (var (name, value) in old)
                {
                    Assert.True(now.ContainsKey(name), $"{where} has lost {name}.");
                    AssertContains(value, now[name], $"{where} {name}");
                }

                break;
            case (JsonArray old, JsonArray now) when old.Count == now.Count:
                foreach (var (index, element) in old.Index())
                {
                    AssertContains(element, now[index], $"{where} {index}");
                }

                break;
            default:
                Assert.True(
                    JsonNode.DeepEquals(released, present),
                    $"{where} was {released?.ToJsonString()}, and is {present?.ToJsonString()}."
                );
                break;
        }
    }

    /// <summary>Plain SQL, without the comments and the commands that only psql understands.</summary>
    private static async Task<IEnumerable<string>> DumpAsync(NpgsqlConnectionStringBuilder database)
    {
        string[] arguments =
        [
            "--inserts",
            "--no-owner",
            "--no-privileges",
            $"--host={database.Host}",
            $"--port={database.Port}",
            $"--username={database.Username}",
            database.Database,
        ];
        using var dump = Process.Start(
            new ProcessStartInfo("pg_dump", arguments)
            {
                RedirectStandardOutput = true,
                Environment = { ["PGPASSWORD"] = database.Password },
            }
        );
        var text = await dump.StandardOutput.ReadToEndAsync();
        await dump.WaitForExitAsync();
        Assert.Equal(0, dump.ExitCode);
        return text.Split('\n').Where(line => line is not ("" or "--" or ['-', '-', ' ', ..] or ['\\', ..]));
    }
}
