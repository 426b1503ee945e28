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

    internal Caller AsCaller() => new($"{Name} ({Id})", Grants) { Account = Id };

    internal Account After(GrantsChanged change) =>
        this with
        {
            Grants = [.. Grants.Except(change.Withdrawn).Union(change.Granted)],
        };

    internal static Refusal Missing(string id) => Refusal.NotFound("account", $"There is no account {Quote.Of(id)}.");

    internal static async Task<Account?> LoadAsync(IQuerySession session, string id) =>
        Fold(await session.Events.FetchStreamAsync(AccountStreams.OfAccount(id)));

    internal static Account? Fold(IEnumerable<IEvent> events) =>
        events.Aggregate((Account?)null, (account, stored) => stored.Data switch
            {
                ServiceAccountCreated created => new(created.Account, created.Name, created.Grants, Revoked: false),
                PersonJoined joined => new(joined.Account, joined.Name, joined.Grants, Revoked: false),
                GrantsChanged change => account?.After(change),
                AccountRevoked when account is not null => account with { Revoked = true },
                _ => account,
            });
}
