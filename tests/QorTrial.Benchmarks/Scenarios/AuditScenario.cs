using System.Net.Http.Json;
using System.Text.Json;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application;
using QorTrial.Application.Audit;
using QorTrial.Application.Events;
using QorTrial.Application.Storage;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;
using QorTrial.Web.Hosting;
using static QorTrial.Benchmarks.RunningServer;

namespace QorTrial.Benchmarks.Scenarios;

/// <summary>Seals, exports and verifies a study at a quarter of a million events, and again at a million.</summary>
internal sealed class AuditScenario : Scenario
{
    private const string Study = "/api/studies/qor40k";
    private const string Model = "MODEL";
    private const long MostBytes = 500L << 20;

    public override string Name => "audit";

    public override async Task RunAsync(Bench bench)
    {
        await using var server = await StartAsync(bench);
        using var manager = await server.CreateStudyAsync(
            await File.ReadAllTextAsync(Checkout.PathOf("docs/examples/qor40k.yaml"))
        );
        var life = await EnterModelAsync(manager);
        var people = Math.Max(4, bench.Scaled(1_000_000) / life.Count);
        List<(long Events, (string Step, TimeSpan Time)[] Times, long Peak)> sizes = [];
        foreach (
            var numbers in new[]
            {
                Enumerable.Range(0, people / 4),
                Enumerable.Range(people / 4, people - (people / 4)),
            }
        )
        {
            bench.Progress($"writing {numbers.Count() * life.Count} events");
            await CopyAsync(server, life, numbers);
            while ((await AnswerAsync(manager.GetAsync($"{Study}/flow"))).TryGetProperty("stale", out _))
            {
                bench.Progress("waiting for the projections");
            }

            bench.Progress("measuring");
            sizes.Add(await MeasureAsync(bench, manager));
        }

        var (small, large) = (sizes[0], sizes[1]);
        foreach (var ((step, time), (_, earlier)) in large.Times.Zip(small.Times))
        {
            var growth = time / large.Events / (earlier / small.Events);
            bench.Report($"{step}, {large.Events} events", Timing.Show(time));
            bench.Report(
                $"{step}, time an event against {small.Events} events",
                $"{growth:F2}",
                "at most 1.5",
                growth <= 1.5
            );
        }

        bench.Report(
            "Peak memory of the offline verifier",
            $"{large.Peak >> 20} MB",
            "under 500 MB",
            large.Peak < MostBytes
        );
        bench.Report(
            "Peak memory of the server",
            $"{server.PeakBytes >> 20} MB",
            "under 500 MB",
            server.PeakBytes < MostBytes
        );
    }

    /// <summary>One participant's life, entered through the API.</summary>
    private static async Task<List<AuditEntry>> EnterModelAsync(HttpClient manager)
    {
        const string Person = $"{Study}/participants/{Model}";
        var fields = new
        {
            age = 50,
            sex = "female",
            asa = 1,
            electiveGeneralAnesthesia = true,
            readsKorean = true,
            cognitiveImpairment = false,
            severeIllness = false,
            substanceAbuse = false,
            willing = true,
        };
        await AnswerAsync(
            manager.PostAsJsonAsync(
                $"{Study}/participants",
                new
                {
                    id = Model,
                    site = "seoul",
                    screenedOn = "2025-02-01",
                    fields,
                }
            )
        );
        await AnswerAsync(
            manager.PostAsJsonAsync(
                $"{Person}/enrollment",
                new { consentedOn = "2025-02-01", enrolledOn = "2025-02-01" }
            )
        );
        foreach (var form in (await AnswerAsync(manager.GetAsync(Person))).GetProperty("forms").EnumerateArray())
        {
            var (visit, instrument) = (
                form.GetProperty("visit").GetString(),
                form.GetProperty("instrument").GetString()
            );
            var answers = Enumerable
                .Range(
                    1,
                    instrument switch
                    {
                        "qor40" => 40,
                        "vas" => 1,
                        _ => 36,
                    }
                )
                .ToDictionary(item => $"q{item}", _ => 2);
            await AnswerAsync(
                manager.PostAsJsonAsync(
                    $"{Person}/submissions",
                    new
                    {
                        visit,
                        instrument,
                        completedAt = "2025-02-13T09:00",
                        answers,
                    }
                )
            );
        }

        await AnswerAsync(manager.PutAsJsonAsync($"{Person}/milestones/surgery", new { date = "2025-02-10" }));
        return (await AnswerAsync(manager.GetAsync($"{Person}/history")))
            .GetProperty("items")
            .Deserialize<List<AuditEntry>>(TrialJson.Options)!;
    }

    /// <summary>Gives that life to many, through the server's own ledger but in large transactions.</summary>
    private static async Task CopyAsync(RunningServer server, List<AuditEntry> life, IEnumerable<int> numbers)
    {
        await using var app = TrialHost
            .CreateBuilder(new StoreSettings(server.ConnectionString, OnlyNode: true))
            .Build();
        var (study, modelKey) = Streams.AsParticipant(life[0].Stream)!.Value;
        foreach (var batch in numbers.Chunk(200))
        {
            await using var session = app.Services.GetRequiredService<IDocumentStore>().LightweightSession();
            foreach (var number in batch)
            {
                var key = Guid.CreateVersion7().ToString("N");
                var facts = life.Select(entry =>
                    (
                        entry with
                        {
                            Data = JsonElement.Parse(
                                entry
                                    .Data.GetRawText()
                                    .Replace(modelKey, key, StringComparison.Ordinal)
                                    .Replace(Model, $"P{number}", StringComparison.Ordinal)
                            ),
                        }
                    ).ReadFact()!
                );
                app.Services.GetRequiredService<Ledger>()
                    .Append(session, StreamHead.Empty(Streams.OfParticipant(study, key)), life[0].Actor, facts);
            }

            await session.SaveChangesAsync();
        }
    }

    private static async Task<(long Events, (string Step, TimeSpan Time)[] Times, long Peak)> MeasureAsync(
        Bench bench,
        HttpClient manager
    )
    {
        var (seal, export) = (Path.Combine(bench.Folder, "seal.json"), Path.Combine(bench.Folder, "audit.ndjson"));
        var sealing = await Timing.OfAsync(async () =>
            await File.WriteAllTextAsync(
                seal,
                (await AnswerAsync(manager.PostAsync($"{Study}/audit/seals", null))).GetRawText()
            )
        );
        var exporting = await Timing.OfAsync(async () =>
        {
            await using var file = File.Create(export);
            await using var body = await manager.GetStreamAsync($"{Study}/audit/export");
            await body.CopyToAsync(file);
        });
        var offline = await WholeProcess.RunAsync(WholeProcess.Product("audit", "verify", export, "--seal", seal));
        JsonElement verdict = default;
        var checking = await Timing.OfAsync(async () =>
            verdict = await AnswerAsync(manager.GetAsync($"{Study}/audit/verification"))
        );
        return verdict.GetProperty("valid").GetBoolean()
            ? (
                verdict.GetProperty("events").GetInt64(),
                [
                    ("Seal", sealing),
                    ("Export", exporting),
                    ("Offline verification", offline.Elapsed),
                    ("The server's check", checking),
                ],
                offline.PeakBytes
            )
            : throw new BenchException($"An honest history did not verify: {verdict.GetProperty("problems")[0]}");
    }
}
