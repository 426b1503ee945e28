using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Rules;
using QorTrial.Application.Audit;
using QorTrial.Application.Mail;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Alerts;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;
using Wolverine;

namespace QorTrial.Application.Alerts.Contacts;

/// <param name="Language">en, ko or id; the site's if it is left out.</param>
public sealed record ContactDetails(string Email, string? Language = null);

/// <summary>
/// It does not repeat the address, since an answer may be remembered under an idempotency key, out of an erasure's
/// reach.
/// </summary>
/// <param name="Warning">Why nothing can be sent at present.</param>
public sealed record ContactReceipt(bool HasEmail, string? Warning);

/// <param name="Details">Null erases them.</param>
public sealed record ChangeContact(Caller Caller, string Study, string Participant, ContactDetails? Details)
    : Request<ContactReceipt>(Caller);

public static class ChangeContactHandler
{
    public static async Task<Outcome<ContactReceipt>> Handle(
        ChangeContact request,
        IDocumentSession session,
        IMessageBus bus,
        Gate gate,
        ContactQuery contacts,
        RecipientCatalog catalog,
        MailSender mail,
        Ledger ledger,
        ClusterCache cache,
        CancellationToken cancellation
    )
    {
        var found = await (await gate.OpenAsync(request.Caller, request.Study, Right.Enter)).Then(scope =>
            contacts.FindAsync(scope, request.Participant, cancellation)
        );
        if ((found.Refusal ?? Refuse(request.Details)) is { } refusal)
        {
            return refusal;
        }

        var (study, key) = (found.Value!.Study.Id, found.Value.Participant.Key);
        var stream = $"{Streams.OfStudy(study)}/contact/{key}";
        var head = StreamHead.Of(stream, await session.Events.FetchStreamAsync(stream, token: cancellation));
        var was = await session.LoadAsync<Contact>(key, cancellation) ?? new(key, study, null, null);
        var contact = was with { Email = request.Details?.Email.Trim(), Language = request.Details?.Language };
        if (contact != was)
        {
            session.Store(contact);
            var (id, site) = (found.Value.Participant.Id, found.Value.Participant.Site);
            ledger.Append(
                session,
                head,
                request.Caller.Actor,
                [contact.Email is null ? new ContactErased(key, id, site) : new ContactRecorded(key, id, site)]
            );
        }

        if (was.Email is null && contact.Email is not null)
        {
            await bus.PublishAsync(new NoticeDue(study, key, ledger.Now.ToDateTimeOffset(), Audience.Participant));
        }

        var receipt = new ContactReceipt(
            contact.Email is not null,
            contact.Email is null || mail.IsConfigured ? null : MailSender.NotConfigured
        );
        request.Idempotency?.Remember(session, receipt);
        await (
            (await catalog.OfAsync(study)).HasContacts
                ? session.SaveChangesAsync(CancellationToken.None)
                : cache.CommitAsync(session)
        );
        return receipt;
    }

    private static Refusal? Refuse(ContactDetails? details) =>
        details is null ? null
        : !EmailAddress.IsValid(details.Email.Trim()) ? Refusal.Invalid("email", $"Expected {EmailAddress.Expected}.")
        : details.Language is { } language && !ParticipantLetter.Languages.Contains(language)
            ? Refusal.Unknown("language", language, ParticipantLetter.Languages)
        : null;
}
