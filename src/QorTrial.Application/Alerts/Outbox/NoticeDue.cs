using Marten;
using NodaTime;
using QorTrial.Application.Alerts.Contacts;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Alerts.Rules;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Domain.Alerts;
using QorTrial.Domain.Participants;
using QorTrial.Trial.Studies;
using Wolverine;
using Wolverine.Attributes;

namespace QorTrial.Application.Alerts;

/// <summary>
/// The durable timer for a participant's reminders and escalations. It is never cancelled: one that no longer matters
/// finds nothing due.
/// </summary>
/// <param name="Arms">
/// Set when these reminders have just got their first recipient, so that the coming ones have no timers yet.
/// </param>
[MessageIdentity("notice-due")]
public sealed record NoticeDue(string Study, string Key, DateTimeOffset Due, Audience? Arms = null);

public static class NoticeDueHandler
{
    private static readonly KeyedLocks Participants = new();

    public static async Task Handle(
        NoticeDue timer,
        IDocumentSession session,
        IMessageBus bus,
        ParticipantStreams streams,
        RecipientCatalog catalog,
        AlertOutbox outbox,
        Ledger ledger,
        CancellationToken cancellation
    )
    {
        using var turn = await Participants.EnterAsync(timer.Key, cancellation);
        var stored = await streams.LoadAsync(session, timer.Study, timer.Key, cancellation);
        StudyChangeGuard.Rely(session, stored.Study);
        var due = Instant.FromDateTimeOffset(timer.Due);

        // The clock of the node that set it may be ahead of this one's.
        var casebook = new Casebook(stored.Study, stored.Participant, Instant.Max(ledger.Now, due));
        var reminders = Reminder.Of(casebook).ToList();
        await outbox.SetTimersAsync(
            bus,
            casebook,
            reminders.Where(next => next.Audience == timer.Arms && next.At > casebook.Now).Select(next => next.At)
        );

        IEnumerable<Alert> DueTo(Audience audience) =>
            reminders
                .Where(one => one.Audience == audience && one.At <= casebook.Now)
                .Select(one => Alert.Of(casebook, one));
        var escalated = Escalation
            .Of(casebook)
            .Where(escalation => escalation.At == due)
            .Select(escalation => Alert.Of(casebook, escalation));
        var deliveries = AlertOutbox.Address(
            stored.Study,
            await catalog.OfAsync(timer.Study),
            DueTo(Audience.Site).Concat(escalated),
            ledger.Now
        );
        if (
            DueTo(Audience.Participant).Any()
            && await session.LoadAsync<Contact>(timer.Key, cancellation) is { Email: not null }
        )
        {
            deliveries.AddRange(
                DueTo(Audience.Participant)
                    .Select((alert, index) => Delivery.Of(timer.Study, rule: null, alert, ledger.Now, index))
            );
        }

        // A delivery's id follows from its matter. If two nodes get past this check together, the second insert fails
        // and is decided again.
        var told =
            deliveries.Count == 0
                ? []
                : await session.LoadManyAsync<Delivery>(cancellation, deliveries.Select(delivery => delivery.Id));
        await outbox.QueueAsync(
            session,
            bus,
            [.. deliveries.ExceptBy(told.Select(delivery => delivery.Id), delivery => delivery.Id)]
        );
        await session.SaveChangesAsync(CancellationToken.None);
    }
}
