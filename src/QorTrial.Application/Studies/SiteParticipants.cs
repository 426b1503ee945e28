using Marten;
using QorTrial.Domain;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;
using QorTrial.Trial.Participants;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Studies;

/// <summary>Finds a study's participants from the events, since a projection may lag behind them.</summary>
internal static class SiteParticipants
{
    private const int PageSize = 200;

    /// <summary>Holds for a screening at, or a move to, the given site. An empty text stands for any site.</summary>
    private const string ArrivesAtSite = """
        type in ('participant_screened', 'participant_moved')
        and ? in ('', coalesce(data -> 'site' ->> 'new', data ->> 'site'))
        """;

    /// <summary>
    /// The keys that follow <paramref name="after"/>, of everyone who was ever at the site, or at any site. Empty at
    /// the end.
    /// </summary>
    public static async Task<List<string>> KeysAsync(
        IQuerySession session,
        string study,
        string? site,
        string after,
        CancellationToken cancellation
    )
    {
        var prefix = Streams.OfParticipant(study, "");
        return
        [
            .. (
                await StreamNames.WithEventAsync(
                    session,
                    prefix,
                    prefix + after,
                    ArrivesAtSite,
                    site ?? "",
                    PageSize,
                    cancellation
                )
            ).Select(stream => stream[prefix.Length..]),
        ];
    }

    /// <param name="site">Only those who are there now; null takes everyone.</param>
    public static async Task<Refusal?> RefuseOrphansAsync(
        IQuerySession session,
        string study,
        string? site,
        OrphanCheck check,
        CancellationToken cancellation
    )
    {
        for (
            var after = "";
            check.IsNeeded && await KeysAsync(session, study, site, after, cancellation) is [.., var last] keys;
            after = last
        )
        {
            var streams = keys.Select(key => Streams.OfParticipant(study, key)).ToArray();
            var events = await session
                .Events.QueryAllRawEvents()
                .Where(stored => stored.StreamKey.IsOneOf(streams))
                .ToListAsync(cancellation);
            foreach (var stream in events.OrderBy(stored => stored.Sequence).GroupBy(stored => stored.StreamKey!))
            {
                var participant = StoredParticipant.Fold(new(Streams.AsParticipant(stream.Key)!.Value.Key), stream);
                if (site is null || participant.Site == site)
                {
                    check.Add(participant);
                }
            }
        }

        return check.Refusal;
    }
}
