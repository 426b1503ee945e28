using System.Security.Cryptography;
using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Contacts;
using QorTrial.Application.Audit;
using QorTrial.Application.Wording;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Store.Events;

namespace QorTrial.Application.Links;

/// <param name="Language">
/// By default that of the participant's contact details, or else the site's, or else English.
/// </param>
/// <param name="ValidHours">By default the link lasts until a day after the window closes.</param>
public sealed record NewLink(string Visit, string? Language = null, int? ValidHours = null);

/// <param name="Url">Shown this once.</param>
/// <param name="LeftOut">
/// The visit's outstanding questionnaires that have no wording in the language, and so must be collected in another
/// way.
/// </param>
public sealed record LinkReceipt(
    string Id,
    string Url,
    string Visit,
    string Language,
    Instant ExpiresAt,
    IReadOnlyList<string> Instruments,
    IReadOnlyList<string> LeftOut
)
{
    public override string ToString() => Id;
}

/// <summary>Makes links, for staff and for reminders.</summary>
public sealed class LinkIssuer(LinkWording wording, PublicUrl publicUrl, Ledger ledger)
{
    private const int MostHours = 366 * 24;

    /// <summary>
    /// Letters and digits alone, since mail programs drop a dash from the end of an address. 32 of them hold 165 bits.
    /// </summary>
    private const string Alphabet = "abcdefghijklmnopqrstuvwxyz0123456789";

    /// <summary>Lets someone who began just before the closing finish.</summary>
    private static readonly Duration Grace = Duration.FromDays(1);

    private static readonly Duration WithoutWindow = Duration.FromDays(7);

    /// <summary>Queues the link and its event in the session.</summary>
    /// <param name="origin">
    /// Stands in for the public address if the operator has named none. With neither, there is no link.
    /// </param>
    internal async Task<Outcome<LinkReceipt>> StageAsync(
        IDocumentSession session,
        Casebook casebook,
        NewLink wanted,
        string actor,
        string? origin
    )
    {
        var (participant, now) = (casebook.Participant, casebook.Now);
        var language = LanguageTag.Parse(
            wanted.Language
                ?? (await session.LoadAsync<Contact>(participant.Key))?.Language
                ?? casebook.Study.Latest.FindSite(participant.Site)!.Language
                ?? "en"
        );
        if ((language.Refusal ?? Refuse(casebook, wanted)) is { } refusal)
        {
            return refusal;
        }

        var forms = ParticipantLink.Answerable(casebook).Where(form => form.Visit.Id == wanted.Visit).ToList();
        var (tag, worded, leftOut) = (language.Value!, new List<string>(), new List<string>());
        foreach (var form in forms)
        {
            (await wording.OfAsync(casebook, form, tag) is null ? leftOut : worded).Add(form.Instrument);
        }

        if (worded.Count == 0)
        {
            return forms.Count == 0
                ? Refusal.Conflict(
                    "nothing-outstanding",
                    "visit",
                    $"No form of {wanted.Visit} is left for the participant to answer."
                )
                : Refusal.Conflict(
                    "no-wording",
                    "visit",
                    $"No wording in {tag} is loaded for {string.Join(", ", leftOut)}. A manager can load it; "
                        + "until then, use paper."
                );
        }

        var token = RandomNumberGenerator.GetString(Alphabet, 32);
        if (
            (publicUrl.Of(ParticipantLink.Path) ?? (origin is null ? null : origin + ParticipantLink.Path))
            is not { } root
        )
        {
            return Refusal.Conflict(
                "no-public-url",
                "visit",
                $"The server does not know its address. Set {PublicUrl.Variable}."
            );
        }

        var expires =
            wanted.ValidHours is { } hours ? now + Duration.FromHours(hours)
            : forms[0].Window is { } window ? Instant.Max(window.Closes, now) + Grace
            : now + WithoutWindow;
        var link = new ParticipantLink(
            ApiToken.HashOf(token),
            Secrets.NewId("link-"),
            casebook.Study.Id,
            participant.Key,
            wanted.Visit,
            worded,
            tag,
            now,
            expires
        );
        session.Insert(link);
        ledger.Append(
            session,
            StreamHead.Empty(link.Stream),
            actor,
            [
                new LinkIssued(
                    link.Name,
                    participant.Key,
                    participant.Id,
                    participant.Site,
                    link.Visit,
                    worded,
                    tag,
                    expires
                ),
            ]
        );

        var today = now.ToDateTimeOffset();
        session.DeleteWhere<Draft>(draft => draft.ExpiresAt < today);
        return new LinkReceipt(link.Name, root + token, link.Visit, tag, expires, worded, leftOut);
    }

    private static Refusal? Refuse(Casebook casebook, NewLink wanted)
    {
        var (participant, visits) = (
            casebook.Participant,
            casebook.Schedule.Forms.Select(form => form.Visit.Id).ToList()
        );
        return wanted.ValidHours is < 1 or > MostHours
                ? Refusal.Invalid("validHours", $"Expected 1 to {MostHours} hours.")
            : participant.EnrolledOn is null
                ? Refusal.Conflict("not-enrolled", "participant", $"{Quote.Of(participant.Id)} is not enrolled.")
            : casebook.Protocol.FindVisit(wanted.Visit) is { IsUnscheduled: true }
                ? Refusal.Invalid("visit", $"{wanted.Visit} is unscheduled. Links are for scheduled visits.")
            : !visits.Contains(wanted.Visit) ? Refusal.Unknown("visit", wanted.Visit, visits)
            : !casebook.Schedule.Forms.Any(form =>
                form.Visit.Id == wanted.Visit && casebook.DefinitionOf(form).IsForParticipants
            )
                ? Refusal.Conflict(
                    "staff-only",
                    "visit",
                    $"Only staff fill in the forms of {wanted.Visit}. A link takes questionnaires, and forms that say 'by: participant'."
                )
            : participant.Withdrawal is not null
                ? Refusal.Conflict("withdrawn", "participant", $"{Quote.Of(participant.Id)} has withdrawn.")
            : casebook.RefuseIfLocked();
    }
}
