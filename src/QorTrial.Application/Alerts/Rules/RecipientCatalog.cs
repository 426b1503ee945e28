using Marten;
using QorTrial.Application.Alerts.Contacts;
using QorTrial.Application.Storage;
using QorTrial.Domain.Alerts;
using QorTrial.Domain.Participants;

namespace QorTrial.Application.Alerts.Rules;

/// <param name="HasContacts">True from the study's first contact on.</param>
internal sealed record Recipients(IReadOnlyList<AlertRule> Rules, bool HasContacts)
{
    public bool RemindsSites { get; } = Rules.Any(rule => rule.Wants(AlertKind.Reminder));

    /// <summary>
    /// Only reminders that could reach someone get timers, so a study that uses none pays nothing for them.
    /// </summary>
    public IEnumerable<Reminder> RemindersOf(Casebook casebook) =>
        RemindsSites || HasContacts
            ? Reminder.Of(casebook).Where(reminder => reminder.Audience == Audience.Site ? RemindsSites : HasContacts)
            : [];

    /// <summary>Those that a change has brought or moved, and which therefore have no timer yet.</summary>
    public IEnumerable<Reminder> NewRemindersOf(Casebook before, Casebook after) =>
        RemindersOf(after)
            .ExceptBy(RemindersOf(before).Select(known => (known.Key, known.At)), next => (next.Key, next.At));
}

/// <summary>Each study's recipients, kept in memory so that a submission needs no query for them.</summary>
public sealed class RecipientCatalog(IDocumentStore store, ClusterCache cache)
{
    internal async ValueTask<Recipients> OfAsync(string study) =>
        (await cache.GetAsync<Recipients>($"recipients/{study}", async () =>
            {
                await using var session = store.QuerySession();
                return new(
                    await session.Query<AlertRule>().Where(rule => rule.Study == study).ToListAsync(),
                    await session.Query<Contact>().AnyAsync(contact => contact.Study == study)
                );
            }))!;
}
