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
using QorTrial.Application.Lockouts;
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
    /// A receiver under load that names no time is left alone until its next retry, but no longer than this.
    /// </summary>
    private static readonly Duration LongestThrottle = Duration.FromMinutes(1);

    /// <summary>Sends as many of the deliveries as it gets to. Those about one participant go in order.</summary>
    /// <param name="rule">Null for mail to participants.</param>
    internal async Task<Round> SendAsync(AlertRule? rule, IReadOnlyList<Delivery> due, CancellationToken stopping)
    {
        var (started, channel) = (Stopwatch.GetTimestamp(), rule?.Channel ?? Channel.Email);
        var tried = new ConcurrentQueue<(Delivery Delivery, Instant At, SendFailure? Failure)>();
        var dropped = new ConcurrentQueue<Delivery>();
        var anyStored = false;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = channel == Channel.Webhook ? 8 : 2 };
        await Parallel.ForEachAsync(due.GroupBy(delivery => delivery.ParticipantKey), parallel, async (inOrder, _) =>
        {
            foreach (
                var delivery in inOrder.TakeWhile(one =>
                    !stopping.IsCancellationRequested
                    && (one == due[0] || Stopwatch.GetElapsedTime(started) < RoundLength)
                    && !tried.Any(attempt => AsksToStop(attempt.Failure))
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
                if (channel == Channel.Email && failure is null)
                {
                    // Another mail of the round may take minutes. If the node were stopped meanwhile and this one were
                    // not stored yet, it would be sent again.
                    await StoreAsync(delivery.After(at, null, ledger.Now, jitter: 0));
                    anyStored = true;
                }
                else
                {
                    tried.Enqueue((delivery, at, failure));
                }
            }
        });

        // All retries of a round get the same jitter, so they fall due together and need only one timer.
        var (now, jitter) = (ledger.Now, Random.Shared.NextDouble());
        var results = tried
            .Select(attempt =>
                (
                    Delivery: attempt.Delivery.After(attempt.At, attempt.Failure, now, jitter),
                    attempt.At,
                    attempt.Failure
                )
            )
            .ToList();
        results
            .FindAll(result => result.Failure is not null)
            .ForEach(result => telemetry.CountFailure(result.Delivery, channel));
        return new(
            [.. results.Select(result => result.Delivery), .. dropped],
            anyStored,
            results.Min(result => result.Failure?.Cause == WebhookSender.Gone ? result.At : (Instant?)null),
            results.Max(result => PauseAfter(result.Delivery, result.Failure, now))
        );
    }

    /// <summary>
    /// False for a reminder that receipt, withdrawal, a moved anchor or the closing has overtaken while it waited.
    /// </summary>
    internal async Task<bool> IsNeededAsync(Delivery delivery) =>
        delivery.Topic?.Kind != AlertKind.Reminder || await ReminderOfAsync(delivery) is not null;

    private static bool AsksToStop(SendFailure? failure) =>
        failure is { Cause: WebhookSender.Gone } or { NotBefore: not null } or { Overloaded: true };

    /// <param name="delivery">As it stands after the attempt.</param>
    private static Instant? PauseAfter(Delivery delivery, SendFailure? failure, Instant now) =>
        failure?.NotBefore
        ?? (
            failure?.Overloaded == true && delivery.State == DeliveryState.Pending
                ? Instant.Min(delivery.DueAt, now + LongestThrottle)
                : null
        );

    private async Task StoreAsync(Delivery delivery)
    {
        await using var session = store.LightweightSession();
        session.Store(delivery);
        await session.SaveChangesAsync();
    }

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

        if (delivery.Type == LockoutMail.Type)
        {
            return await LockoutMail.LetterOfAsync(store, delivery, publicUrl) is { } alarm
                ? _ => mail.SendAsync(alarm)
                : null;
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
