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
        var commands = Enumerable
            .Range(1, People)
            .SelectMany(seed =>
                RandomCommands
                    .History(seed, $"P{seed}", RandomCommands.Start)
                    .Select(timed => (Id: $"P{seed}", timed.At, timed.Command))
            )
            .OrderBy(timed => timed.At);
        foreach (var (index, (id, at, command)) in commands.Index())
        {
            Clock.AdjustTime(at.ToDateTimeOffset().AddHours(3).AddMilliseconds(index));
            await using var scope = Host.Services.CreateAsyncScope();
            await scope
                .ServiceProvider.GetRequiredService<IMessageBus>()
                .InvokeAsync<Outcome<Receipt>>(
                    new ChangeParticipant(command is RaiseQuery ? monitor : caller, Study.Study, id, command)
                );
            if (index % 100 == 99)
            {
                await CaptureAsync();
            }
        }

        await FireTimersAsync();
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
