using Marten;
using NodaTime;
using QorTrial.Application.Audit;
using QorTrial.Store.Database;
using QorTrial.Store.Events;

namespace QorTrial.Application.Access;

/// <summary>
/// Appends the events of accounts, and copies each change of rights into the studies that it concerns.
/// A transaction appends to a stream once. It takes a person's turn, if it needs one, before the turn for rights.
/// </summary>
public sealed class AccessLedger(Ledger ledger, RefusalLog refusals)
{
    internal Instant Now => ledger.Now;

    internal RefusalLog Refusals => refusals;

    /// <summary>A property, because the constructor is released and cannot take an internal type.</summary>
    internal LockoutReaction? OnLockout { get; init; }

    /// <summary>
    /// Waits until no other transaction, on any node, holds the key, and holds it until the session ends.
    /// </summary>
    internal static Task TakeTurnAsync(IDocumentSession session, string key) =>
        session.LockUntilEndAsync(key, CancellationToken.None);

    /// <summary>Changes of rights are rare and touch several streams, so they all take turns.</summary>
    internal static Task TakeRightsTurnAsync(IDocumentSession session) => TakeTurnAsync(session, "rights");

    internal async Task AppendAsync(IDocumentSession session, string stream, string actor, IEnumerable<object> facts)
    {
        var last = await session
            .Events.QueryAllRawEvents()
            .Where(stored => stored.StreamKey == stream)
            .OrderByDescending(stored => stored.Version)
            .Take(1)
            .ToListAsync();
        ledger.Append(session, StreamHead.Of(stream, last), actor, facts);
    }

    /// <param name="fact">For the account's own stream.</param>
    /// <param name="effect">What it does to the account's roles.</param>
    internal async Task ChangeRightsAsync(IDocumentSession session, string actor, object fact, GrantsChanged effect)
    {
        await AppendAsync(session, AccountStreams.OfAccount(effect.Account), actor, [fact]);
        await TellStudiesAsync(session, actor, [.. effect.Granted, .. effect.Withdrawn], study =>
            effect with
            {
                Granted = Grant.In(study, effect.Granted),
                Withdrawn = Grant.In(study, effect.Withdrawn),
            }
        );
    }

    internal async Task TellStudiesAsync(
        IDocumentSession session,
        string actor,
        IEnumerable<Grant> grants,
        Func<string, object> factFor
    )
    {
        foreach (var study in grants.Select(grant => grant.Study).OfType<string>().Distinct())
        {
            await AppendAsync(session, AccountStreams.OfStudyAccess(study), actor, [factFor(study)]);
        }
    }
}
