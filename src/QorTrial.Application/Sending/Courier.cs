using System.Collections.Concurrent;
using System.Diagnostics;
using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Contacts;
using QorTrial.Application.Alerts.Rules;
using QorTrial.Application.Alerts.Webhooks;
using QorTrial.Application.Audit;
using QorTrial.Application.Links;
using QorTrial.Application.Mail;
using QorTrial.Application.Participants;
using QorTrial.Application.Sending;
using QorTrial.Domain.Alerts;
using QorTrial.Domain.Participants;

namespace QorTrial.Application.Alerts.Deliveries;

/// <summary>Makes the attempts of one round.</summary>
public sealed class Courier(
    IDocumentStore store,
    ParticipantStreams streams,
    WebhookSender webhooks,
    MailSender mail,
    PublicUrl publicUrl,
    AlertTelemetry telemetry,
    Ledger ledger,
    LinkIssuer links
)
{
    /// <summary>No attempt begins later in a round, so that results are recorded, and retries set, promptly.</summary>
    private static readonly TimeSpan RoundLength = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Gives the deliveries that it got to, as they now stand. Those about one participant go in order.
    /// </summary>
    /// <param name="rule">Null for mail to participants.</param>
    internal async Task<List<Delivery>> SendAsync(
        AlertRule? rule,
        IReadOnlyList<Delivery> due,
        CancellationToken stopping
    )
    {
        var (started, channel) = (Stopwatch.GetTimestamp(), rule?.Channel ?? Channel.Email);
        var tried = new ConcurrentQueue<(Delivery Delivery, Instant At, SendFailure? Failure)>();
        var dropped = new ConcurrentQueue<Delivery>();
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = channel == Channel.Webhook ? 8 : 2 };
        await Parallel.ForEachAsync(due.GroupBy(delivery => delivery.ParticipantKey), parallel, async (inOrder, _) =>
        {
            foreach (
                var delivery in inOrder.TakeWhile(one =>
                    !stopping.IsCancellationRequested
                    && (one == due[0] || Stopwatch.GetElapsedTime(started) < RoundLength)
                )
            )
            {
                if (await PrepareAsync(rule, delivery) is not { } send)
                {
                    dropped.Enqueue(delivery with { State = DeliveryState.Cancelled });
                    continue;
                }

                using var span = AlertTelemetry.StartAttempt(delivery);
                var (at, failure) = (ledger.Now, await send(span?.Id ?? delivery.TraceParent));
                span?.SetStatus(failure is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error, failure?.Cause);
                tried.Enqueue((delivery, at, failure));
            }
        });

        // All retries of a round get the same jitter, so they fall due together and need only one timer.
        var (now, jitter) = (ledger.Now, Random.Shared.NextDouble());
        var results = tried
            .Select(attempt => attempt.Delivery.After(attempt.At, attempt.Failure, now, jitter))
            .ToList();
        results
            .FindAll(delivery => delivery.State != DeliveryState.Delivered)
            .ForEach(delivery => telemetry.CountFailure(delivery, channel));
        return [.. results, .. dropped];
    }

    /// <summary>
    /// False for a reminder that receipt, withdrawal, a moved anchor or the closing has overtaken while it waited.
    /// </summary>
    internal async Task<bool> IsNeededAsync(Delivery delivery) =>
        delivery.Topic?.Kind != AlertKind.Reminder || await ReminderOfAsync(delivery) is not null;

    /// <summary>Null when there is no longer anything to send, or anyone to send it to.</summary>
    private async Task<Func<string?, Task<SendFailure?>>?> PrepareAsync(AlertRule? rule, Delivery delivery)
    {
        if (rule is not null)
        {
            return !await IsNeededAsync(delivery) ? null
                : rule.Channel == Channel.Webhook
                    ? trace => webhooks.SendAsync(rule.Target, rule.Secret!, delivery.Id, delivery.Body, trace)
                : _ => mail.SendAsync(StaffLetter.Of(delivery, rule, publicUrl));
        }

        await using var session = store.LightweightSession();
        if (
            await session.LoadAsync<Contact>(delivery.ParticipantKey!) is not { Email: not null } contact
            || await ReminderOfAsync(delivery) is not var (casebook, reminder)
        )
        {
            return null;
        }

        // The link is issued now rather than when the reminder was queued, so that no delivery stores a token. If none
        // can be issued, the letter is sent without one.
        var link = await links.StageAsync(session, casebook, new(reminder.Visit), Caller.System, origin: null);
        await session.SaveChangesAsync();
        var letter = ParticipantLetter.Of(delivery.Id, contact, casebook, reminder, link.Value?.Url);
        return _ => mail.SendAsync(letter);
    }

    private async Task<(Casebook Casebook, Reminder Reminder)?> ReminderOfAsync(Delivery delivery)
    {
        await using var session = store.QuerySession();
        var stored = await streams.LoadAsync(session, delivery.Study, delivery.ParticipantKey!, CancellationToken.None);
        var casebook = new Casebook(stored.Study, stored.Participant, ledger.Now);

        // A participant cannot answer under a lock. Their site is still told, since it can ask for the lock to be
        // lifted.
        var standing = Reminder
            .Of(casebook)
            .Where(reminder => reminder.Audience == Audience.Site || casebook.RefuseIfLocked() is null);
        return standing.FirstOrDefault(reminder => reminder.Key == delivery.Matter) is { } found
            ? (casebook, found)
            : null;
    }
}
