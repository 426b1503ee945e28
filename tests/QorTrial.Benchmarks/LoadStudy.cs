using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using static QorTrial.Benchmarks.RunningServer;

namespace QorTrial.Benchmarks;

/// <summary>
/// A synthetic study at 100 sites whose four QoR-40 visits are all open today, and the load that fills it.
/// </summary>
internal sealed class LoadStudy(HttpClient manager) : IDisposable
{
    public const string Root = "/api/studies/load";
    public const int Visits = 4;
    public const int Clients = 16;

    /// <summary>
    /// The runtime profiles and recompiles a submission's code during about this many people's forms.
    /// </summary>
    public const int WarmUpPeople = 8000;
    private const int Sites = 100;
    private const int RowsInAFile = 20_000;

    private static readonly string Yesterday = $"{DateOnly.FromDateTime(DateTime.UtcNow).AddDays(-1):O}";

    /// <summary>Made ahead, since the clients share their cores with the server.</summary>
    private static readonly byte[][][] Bodies =
    [
        .. Enumerable
            .Range(1, Visits)
            .Select(visit => Enumerable.Range(0, 251).Select(seed => Body(visit, new(seed))).ToArray()),
    ];

    private int people;
    private int sent;

    public HttpClient Manager => manager;

    public static async Task<LoadStudy> CreateAsync(RunningServer server) =>
        new(
            await server.CreateStudyAsync(
                $$"""
                id: load
                title: Synthetic load
                synthetic: true
                sites:
                {{string.Concat(
                    Enumerable.Range(0, Sites).Select(site => $"  - {{ id: site{site}, timeZone: Asia/Seoul }}\n")
                )}}
                fields:
                  age: { type: integer }
                eligibility:
                  - { id: adult, text: Aged 18 or more, field: age, min: 18 }
                visits:
                {{string.Concat(
                    Enumerable.Range(1, Visits).Select(visit =>
                        $"  - {{ id: v{visit}, anchor: enrollment, day: 0, window: {{ late: {10 * visit} }}, instruments: [qor40] }}\n"
                    )
                )}}
                """
            )
        );

    /// <summary>Imports enrolled participants until there are that many, and waits for the projections.</summary>
    public async Task GrowToAsync(int size)
    {
        foreach (var numbers in Enumerable.Range(people, Math.Max(0, size - people)).Chunk(RowsInAFile))
        {
            var rows = numbers.Select(person =>
                $"P{person},site{person % Sites},{Yesterday},{Yesterday},{Yesterday},{20 + (person % 60)}\n"
            );
            await AnswerAsync(
                manager.PostAsync(
                    $"{Root}/imports/participants",
                    new StringContent($"id,site,screenedOn,consentedOn,enrolledOn,age\n{string.Concat(rows)}")
                )
            );
            people += numbers.Length;
        }

        await SettleAsync();
    }

    /// <summary>Sends up to that many forms, each new, from 16 clients. Gives how many were acknowledged.</summary>
    public async Task<int> SubmitAsync(int most, TimeSpan longest)
    {
        var (clock, first) = (Stopwatch.StartNew(), sent);
        var (next, last) = (first - 1, Math.Min((long)first + most, people * Visits));
        await Task.WhenAll(
            Enumerable
                .Range(0, Clients)
                .Select(_ =>
                    Task.Run(async () =>
                    {
                        while (clock.Elapsed < longest && Interlocked.Increment(ref next) is var form && form < last)
                        {
                            var (person, visit) = Place(form);
                            using var body = new ByteArrayContent(Bodies[visit][form % Bodies[visit].Length])
                            {
                                Headers = { ContentType = new MediaTypeHeaderValue("application/json") },
                            };
                            using var answer = await manager.PostAsync(
                                $"{Root}/participants/P{person}/submissions",
                                body
                            );
                            if (!answer.IsSuccessStatusCode)
                            {
                                throw new BenchException(
                                    $"A submission was answered {(int)answer.StatusCode}: {await answer.Content.ReadAsStringAsync()}"
                                );
                            }

                            Interlocked.Increment(ref sent);
                        }
                    })
                )
        );
        return sent - first;
    }

    /// <summary>Makes a file of that many new forms, and gives the step that imports it.</summary>
    public Func<Task> ImportOf(int forms)
    {
        var (file, random) = (
            new StringBuilder("participant,visit,completedAt,").AppendJoin(
                ',',
                Enumerable.Range(1, 40).Select(item => $"q{item}")
            ),
            new Random(sent)
        );
        foreach (var (person, visit) in Enumerable.Range(sent, forms).Select(Place))
        {
            file.Append(CultureInfo.InvariantCulture, $"\nP{person},v{visit + 1},{Yesterday}T08:00,")
                .AppendJoin(',', random.GetItems<char>("12345", 40));
        }

        var body = new StringContent(file.ToString());
        return async () =>
        {
            await AnswerAsync(manager.PostAsync($"{Root}/imports/submissions?instrument=qor40", body));
            sent += forms;
        };
    }

    /// <summary>
    /// Waits until the projections have caught up, and fails unless they count every acknowledged form once.
    /// </summary>
    public async Task SettleAsync()
    {
        JsonElement completion;
        do
        {
            completion = await AnswerAsync(manager.GetAsync($"{Root}/completion"));
        } while (completion.TryGetProperty("stale", out _));

        if (completion.GetProperty("total").GetProperty("received").GetInt32() is var received && received != sent)
        {
            throw new BenchException($"{sent} forms were acknowledged, but the study counts {received}.");
        }
    }

    /// <summary>A size at the run's scale, in whole rounds of the sites.</summary>
    public static int Size(Bench bench, int fullSize) => (bench.Scaled(fullSize) + Sites - 1) / Sites * Sites;

    public void Dispose() => manager.Dispose();

    /// <summary>
    /// A hundred people answer their first visit, then their second, and so on; then the next hundred.
    /// </summary>
    private static (int Person, int Visit) Place(int form) =>
        ((form / (Sites * Visits) * Sites) + (form % Sites), form / Sites % Visits);

    private static byte[] Body(int visit, Random random) =>
        Encoding.UTF8.GetBytes(
            JsonSerializer.Serialize(
                new
                {
                    visit = $"v{visit}",
                    instrument = "qor40",
                    completedAt = $"{Yesterday}T08:00",
                    answers = Enumerable.Range(1, 40).ToDictionary(item => $"q{item}", _ => random.Next(1, 6)),
                }
            )
        );
}
