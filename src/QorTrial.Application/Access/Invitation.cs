using Marten;
using NodaTime;
using QorTrial.Store.Database;

namespace QorTrial.Application.Access;

/// <param name="Url">Shown only here. Whoever holds it can accept it.</param>
public sealed record IssuedLink(string Id, string Url, Instant Expires);

/// <summary>An invitation, without what opens it.</summary>
/// <param name="Resets">True for a link with which an existing account chooses anew how to sign in.</param>
public sealed record InvitationView(
    string Id,
    string Name,
    string Email,
    IReadOnlyList<Grant> Grants,
    string InvitedBy,
    Instant Expires,
    bool Resets
);

/// <summary>
/// A one-time link, kept by its hash until it is used. The roles belong to the link and not to the address, which
/// nobody has verified: whoever opened an account under another person's address gains nothing from that person's later
/// invitations.
/// </summary>
/// <param name="Issuer">The account whose rights the link rests on. Null for the operator's.</param>
/// <param name="Resets">The account that the link resets. Null for an offer of roles.</param>
public sealed record Invitation(
    string Id,
    string Hash,
    string Name,
    string Email,
    IReadOnlyList<Grant> Grants,
    string? Issuer,
    string InvitedBy,
    Instant Expires,
    string? Resets
)
{
    internal static readonly DocumentTable Table = new("invitation");

    public const string Path = "/invitation";

    internal InvitationView View() => new(Id, Name, Email, Grants, InvitedBy, Expires, Resets is not null);

    /// <param name="origin">The server's address as the invited person reaches it.</param>
    internal static IssuedLink Issue(
        IDocumentSession session,
        Caller issuer,
        string origin,
        NewPerson person,
        Instant expires,
        string? resets = null
    )
    {
        var (id, token) = (Secrets.NewId("inv-"), Secrets.NewToken());
        session.Insert(
            new Invitation(
                id,
                ApiToken.HashOf(token),
                person.Name,
                person.Email,
                person.Grants,
                issuer.Account,
                issuer.Actor,
                expires,
                resets
            )
        );
        return new(id, $"{origin.TrimEnd('/')}{Path}/{token}", expires);
    }

    /// <summary>Null for a link that is unknown or no longer stands.</summary>
    internal static async Task<Invitation?> FindAsync(IQuerySession session, string token, Instant now)
    {
        var hash = ApiToken.HashOf(token);
        var found = await session.Query<Invitation>().FirstOrDefaultAsync(invitation => invitation.Hash == hash);
        return
            found is not null
            && found.StandsAt(now, found.Issuer is null ? null : await Account.LoadAsync(session, found.Issuer))
            ? found
            : null;
    }

    /// <summary>
    /// A link lapses with its issuer's right to issue it, so that nobody can keep one to come back by.
    /// </summary>
    internal bool StandsAt(Instant now, Account? issuer) =>
        now < Expires
        && (
            Issuer is null
            || (
                issuer is { Revoked: false }
                && issuer.AsCaller() is var caller
                && (Resets is null ? Grants.All(caller.MayGive) : caller.IsAdmin)
            )
        );
}
