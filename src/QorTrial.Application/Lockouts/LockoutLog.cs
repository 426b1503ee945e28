using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Alerts.Deliveries;
using QorTrial.Application.Views;
using QorTrial.Domain;

namespace QorTrial.Application.Lockouts;

/// <param name="Until">When the lock was set to end. An admin may have ended it sooner.</param>
/// <param name="Mails">One for each admin. None if the server had no mail server.</param>
internal sealed record LockoutItem(
    string Id,
    string Account,
    string Name,
    Instant At,
    Instant Until,
    IReadOnlyList<LockoutMailItem> Mails
);

/// <param name="Failure">Why the last attempt failed, if it did.</param>
internal sealed record LockoutMailItem(DeliveryState State, string? Failure);

/// <summary>Lockouts, as admins read them and mark them as seen.</summary>
internal sealed class LockoutLog(IDocumentStore store)
{
    /// <summary>Newest first.</summary>
    public async Task<Outcome<Page<LockoutItem>>> ListAsync(
        Caller caller,
        Paging paging,
        CancellationToken cancellation
    )
    {
        if (caller.RefuseUnlessAdmin() is { } refusal)
        {
            return refusal;
        }

        await using var session = store.QuerySession();
        var found = await session.QueryAsync<Lockout>(
            "where ? = '' or id < ? order by id desc limit ?",
            cancellation,
            paging.After ?? "",
            paging.After ?? "",
            paging.Limit + 1
        );
        var mails = (
            await session.LoadManyAsync<Delivery>(cancellation, found.SelectMany(lockout => lockout.Mails))
        ).ToDictionary(
            mail => mail.Id,
            mail => new LockoutMailItem(mail.State, mail.Attempts is [.., var last] ? last.Failure : null)
        );
        return paging.Cut(
            found,
            lockout => lockout.Id,
            lockout => new LockoutItem(
                lockout.Id,
                lockout.Account,
                lockout.Name,
                lockout.At,
                lockout.Until,
                [.. lockout.Mails.Select(id => mails[id])]
            )
        );
    }

    /// <summary>The ids of those that the caller has not marked as seen. Only an admin in person has any.</summary>
    public async Task<IReadOnlyList<string>> UnseenAsync(Caller caller, CancellationToken cancellation)
    {
        if (!caller.IsAdmin || caller.Account is not { } admin || !Account.IsPerson(admin))
        {
            return [];
        }

        await using var session = store.QuerySession();
        return await session
            .Query<UnseenLockout>()
            .Where(unseen => unseen.Admin == admin)
            .Select(unseen => unseen.Lockout)
            .ToListAsync(cancellation);
    }

    /// <summary>Null when it is done.</summary>
    /// <param name="newest">The newest that the caller was shown. One that has come since stays unseen.</param>
    public async Task<Refusal?> MarkSeenAsync(Caller caller, string newest, CancellationToken cancellation)
    {
        if (caller.RefuseUnlessAdmin() is { } refusal)
        {
            return refusal;
        }

        await using var session = store.LightweightSession();
        foreach (
            var id in (await UnseenAsync(caller, cancellation)).Where(id => string.CompareOrdinal(id, newest) <= 0)
        )
        {
            session.Delete<UnseenLockout>($"{caller.Account}/{id}");
        }

        await session.SaveChangesAsync(cancellation);
        return null;
    }
}
