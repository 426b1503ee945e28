using Marten;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;
using QorTrial.Application.Alerts;
using QorTrial.Application.Alerts.Rules;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using QorTrial.Application.Studies;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;
using QorTrial.Store.Messaging;
using QorTrial.Trial.Studies;
using QorTrial.Trial.Writing;
using Wolverine;
using Wolverine.Marten;
using Wolverine.Runtime;

namespace QorTrial.Application.TimeZones;

/// <summary>Stands from an update of the rules until every deadline and reminder that it moved has a timer.</summary>
internal sealed record ZoneTimersDue(string Id, Instant UpdatedAt);

/// <summary>
/// Sets those timers when a server next starts, because the command that updates the rules runs no messaging. If it is
/// cut short, or two nodes do it, some timers are set twice, and the second finds nothing to do.
/// </summary>
internal sealed partial class ZoneTimers(
    IDocumentStore store,
    IWolverineRuntime messaging,
    IHostApplicationLifetime lifetime,
    StudyCatalog studies,
    ParticipantStreams participants,
    RecipientCatalog recipients,
    AlertOutbox outbox,
    Ledger ledger,
    ILogger<ZoneTimers> logger
) : BackgroundService
{
    private const int ParticipantsAtOnce = 100;
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(10);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Wolverine starts after the features, and takes no message before that.
        using var wake = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStarted, stoppingToken);
        await Task.Delay(Timeout.Infinite, wake.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await SetAllAsync(stoppingToken);
                return;
            }
            catch (Exception failure)
            {
                if (!stoppingToken.IsCancellationRequested)
                {
                    LogFailed(failure.GetBaseException().GetType().Name);
                }

                await Task.Delay(RetryAfter, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task SetAllAsync(CancellationToken cancellation)
    {
        await using var session = store.LightweightSession();
        foreach (var due in await session.Query<ZoneTimersDue>().ToListAsync(cancellation))
        {
            foreach (var id in await StreamNames.IdsAsync(session, Streams.StudyKind, cancellation))
            {
                var study = await studies.GetAsync(id, leastVersion: 1);
                var old = study.UnderRulesAsOf(due.UpdatedAt - Duration.Epsilon);
                if (study.Latest.Sites.Any(site => site.TimeZone != old.ZoneOf(site.Id)))
                {
                    await SetAsync(id, old.ZoneRules, due.UpdatedAt, cancellation);
                }
            }

            session.Delete(due);
            await session.SaveChangesAsync(cancellation);
        }
    }

    /// <summary>It compares as of the update, so that what has come due since then is not passed over.</summary>
    private async Task SetAsync(string study, ZoneRules old, Instant updatedAt, CancellationToken cancellation)
    {
        var reminded = await recipients.OfAsync(study);
        await foreach (var batch in participants.ReadAllInBatchesAsync(study, cancellation).Chunk(ParticipantsAtOnce))
        {
            await using var session = store.LightweightSession();
            IMessageBus bus = new MartenOutbox(messaging, session);
            foreach (var (key, events) in batch)
            {
                var stored = await participants.FoldAsync(study, key, events);
                var before = new Casebook(stored.Study.Under(old), stored.Participant, updatedAt);
                var after = new Casebook(stored.Study, stored.Participant, updatedAt);
                foreach (var (timer, at) in DeadlineTimers.NewTimers(before, after))
                {
                    await bus.SendAtAsync(timer, at, ledger.Now);
                }

                await outbox.SetTimersAsync(bus, after, reminded.NewRemindersOf(before, after).Select(next => next.At));
            }

            await session.SaveChangesAsync(cancellation);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The timers for new time zone rules could not be set ({Cause}). Trying again.")]
    private partial void LogFailed(string cause);
}
