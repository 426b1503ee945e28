using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Domain;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Testing;
using Wolverine;

namespace QorTrial.Tests.Support;

public sealed record Capture(long Sequence, DateTimeOffset At, Dictionary<string, string> Reports);

/// <summary>
/// Seeded random lives, entered through the real handlers while the projection follows in small batches.
/// </summary>
public sealed class RandomStudy : TrialServer
{
    public const int People = 25;

    public StudyApi Study { get; private set; }

    /// <summary>
    /// The statistician of a double-blind twin of the study, in which the first ten lives are led again.
    /// </summary>
    public StudyApi Randomised { get; private set; }

    /// <summary>Live reports along the way.</summary>
    public List<Capture> Captures { get; } = [];

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        Study = await NewStudyAsync(RandomCommands.Protocol("random"));
        var caller = await Host.Services.GetRequiredService<Accounts>().AuthenticateAsync(Study.Token);
        var monitor = await Host
            .Services.GetRequiredService<Accounts>()
            .AuthenticateAsync((await GrantAsync(Study.Study, "monitor")).Token);
        var twin = await NewStudyAsync(
            $"{RandomCommands.Protocol("random")}\narms: [{{ id: a }}, {{ id: b }}, {{ id: c }}]\nrandomisation: {{ method: blocks, strata: [site] }}\n"
        );
        var twinCaller = await Host.Services.GetRequiredService<Accounts>().AuthenticateAsync(twin.Token);
        Randomised = await GrantAsync(twin.Study, "statistician");
        await Randomised.SetBlocks(3);
        var commands = Enumerable
            .Range(1, People)
            .SelectMany(seed =>
                RandomCommands
                    .History(seed, $"P{seed}", RandomCommands.Start)
                    .Select(timed => (Seed: seed, timed.At, timed.Command))
            )
            .OrderBy(timed => timed.At);
        foreach (var (index, (seed, at, command)) in commands.Index())
        {
            Clock.AdjustTime(at.ToDateTimeOffset().AddHours(3).AddMilliseconds(index));
            await SendAsync(new(command is RaiseQuery ? monitor : caller, Study.Study, $"P{seed}", command));
            if (seed <= 10)
            {
                // Most tries are refused, as too early or as a second one. So people are randomised at any point of
                // their lives.
                await SendAsync(new(twinCaller, twin.Study, $"P{seed}", command));
                if (index % 3 == 0)
                {
                    await twin.Randomise($"P{seed}");
                }
            }

            if (index % 100 == 99)
            {
                await CaptureAsync();
            }
        }

        await FireTimersAsync();
    }

    private async Task SendAsync(ChangeParticipant change)
    {
        await using var scope = Host.Services.CreateAsyncScope();
        await scope.ServiceProvider.GetRequiredService<IMessageBus>().InvokeAsync<Outcome<Receipt>>(change);
    }

    /// <summary>
    /// The clock is set without the timers, so all are made due. Those that are early set themselves again.
    /// </summary>
    private async Task FireTimersAsync()
    {
        await SqlAsync(
            "update wolverine.wolverine_incoming_envelopes set execution_time = now() where status = 'Scheduled'"
        );
        await TimersSettledAsync();
    }

    private async Task CaptureAsync()
    {
        await FireTimersAsync();
        var reports = new Dictionary<string, string>();
        foreach (
            var path in new[]
            {
                "flow?",
                "completion?",
                "completion?site=havana",
                "scores?limit=7",
                "scores/summary?",
                "deviations?",
                "deviations?kind=missed&limit=3",
                "participants?status=active",
                "queries?",
                "reports/sites?",
            }
        )
        {
            reports[path] = (await Study.Get(path).Ok()).ToJsonString();
        }

        Captures.Add(new((long)await SqlAsync("select max(seq_id) from mt_events"), Clock.GetUtcNow(), reports));
    }
}
