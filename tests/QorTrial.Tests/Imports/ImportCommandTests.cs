using QorTrial.Commands;
using QorTrial.Tests.LocalPostgres;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Imports;

public sealed class ImportCommandTests
{
    [Fact]
    public async Task The_command_previews_imports_and_lists_faults_also_of_a_file_larger_than_other_bodies()
    {
        using var scratch = new Scratch();
        await using var server = new ServerProcess(
            ["serve", "--db", await TestPostgres.NewDatabaseAsync()],
            ("QORTRIAL_BOOTSTRAP_TOKEN", TrialServer.AdminToken)
        );
        var admin = await server.AsAsync(TrialServer.AdminToken);
        await admin.Post("/api/studies", Importing.Protocol, ("Content-Type", "application/yaml")).Ok();
        var token = (string)
            (
                await admin
                    .Post(
                        "/api/service-accounts",
                        new { name = "Loader", grants = new[] { new { study = "small", role = "manager" } } }
                    )
                    .Ok()
            )["token"];
        async Task<string> RunAsync(int code, string kind, string text, params string[] options)
        {
            await File.WriteAllTextAsync(scratch["명단.csv"], text);
            using var printed = new StringWriter();
            var exit = await CommandLine.RunAsync(
                [
                    "import",
                    kind,
                    scratch["명단.csv"],
                    "--server",
                    await server.UrlAsync(),
                    "--token",
                    token,
                    "--study",
                    "small",
                    .. options,
                ],
                printed,
                printed
            );
            Assert.True(exit == code, printed.ToString());
            return printed.ToString();
        }

        // Kestrel's own limit is 30 MB.
        var large =
            "id,site,screenedOn,age,filler\n"
            + string.Concat(
                Enumerable.Range(0, 64).Select(number => $"P{number},rome,2026-02-01,30,{new string('x', 500_000)}\n")
            );

        Assert.Contains(
            "This is a preview of 명단.csv",
            await RunAsync(0, "participants", Importing.People, "--dry-run"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "row 2, column participant: There is no participant '007'.",
            await RunAsync(1, "submissions", Importing.Moods, "--instrument", "mood"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "name the instrument",
            await RunAsync(1, "submissions", Importing.Moods),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "--dates",
            await RunAsync(2, "participants", Importing.People, "--dates", "ydm"),
            StringComparison.Ordinal
        );
        Assert.Contains("Rows: 64. Created: 64.", await RunAsync(0, "participants", large), StringComparison.Ordinal);

        // The map is longer than the 8 kB that Kestrel allows an address by default.
        await File.WriteAllTextAsync(scratch["map.yaml"], $"# {new string('é', 7000)}\nprefix: m\nshift: -1");
        await RunAsync(0, "participants", Importing.People);
        Assert.Contains(
            "Created: 1.",
            await RunAsync(
                0,
                "submissions",
                "participant,visit,completedAt,m1,m2\n007,baseline,2026-02-01,4,-99",
                "--instrument",
                "mood",
                "--map",
                scratch["map.yaml"],
                "--missing=-99"
            ),
            StringComparison.Ordinal
        );
    }
}
