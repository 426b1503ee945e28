using JasperFx.Events;
using Marten;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>A person or a program, and its roles.</summary>
/// <param name="Id">Never reused, whereas names may repeat. Its prefix tells people from programs.</param>
public sealed record Account(string Id, string Name, IReadOnlyList<Grant> Grants, bool Revoked)
{
    public const string PersonPrefix = "usr-";
    public const string ServicePrefix = "svc-";

    public static bool IsPerson(string? id) => id?.StartsWith(PersonPrefix, StringComparison.Ordinal) == true;

    internal bool IsAdmin => !Revoked && AsCaller().IsAdmin;

    /// <summary>Every role that it holds or has held.</summary>
    internal IEnumerable<Grant> EverHeld => Grants.Concat(Withdrawn);

    /// <summary>The invitation that the account was made with, if there was one.</summary>
    internal string? JoinedBy { get; private init; }

    private IReadOnlyList<Grant> Withdrawn { get; init; } = [];

    internal Caller AsCaller() => new($"{Name} ({Id})", Grants) { Account = Id };

    internal Account After(GrantsChanged change) =>
        this with
        {
            Grants = [.. Grants.Except(change.Withdrawn).Union(change.Granted)],
            Withdrawn = [.. Withdrawn.Union(change.Withdrawn)],
        };

    /// <summary>The id in an actor that <see cref="AsCaller"/> named.</summary>
    internal static string IdIn(string actor) => actor[(actor.LastIndexOf('(') + 1)..].TrimEnd(')');

    internal static Refusal Missing(string id) => Refusal.NotFound("account", $"There is no account {Quote.Of(id)}.");

    internal static async Task<Account?> LoadAsync(IQuerySession session, string id) =>
        Fold(await session.Events.FetchStreamAsync(AccountStreams.OfAccount(id)));

    internal static Account? Fold(IEnumerable<IEvent> events) =>
        events.Aggregate((Account?)null, (account, stored) => stored.Data switch
            {
                ServiceAccountCreated created => new(created.Account, created.Name, created.Grants, Revoked: false),
                PersonJoined joined => new(joined.Account, joined.Name, joined.Grants, Revoked: false)
                {
                    JoinedBy = joined.Invitation,
                },
                GrantsChanged change => account?.After(change),
                AccountRevoked when account is not null => account with { Revoked = true },
                _ => account,
            });
}
