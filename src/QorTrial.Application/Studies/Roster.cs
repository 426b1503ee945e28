using Marten;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Studies;

/// <summary>Finds a study's participants from the events, since a projection may lag behind them.</summary>
internal static class Roster
{
    private const int PageSize = 200;

    private const string Arrivals = """
        select distinct e.stream_id from mt_events e
        where starts_with(e.stream_id, ?) and e.stream_id > ? and e.type in ('participant_screened', 'participant_moved')
          and ? in ('', coalesce(e.data -> 'site' ->> 'new', e.data ->> 'site'))
        order by e.stream_id limit ?
        """;

    /// <summary>The keys that follow <paramref name="after"/>, of everyone who was ever at the site, or at any site. Empty at the end.</summary>
    public static async Task<List<string>> KeysAsync(IQuerySession session, string study, string? site, string after, CancellationToken cancellation)
    {
        var prefix = Streams.OfParticipant(study, "");
        return [.. (await session.QueryAsync<string>(Arrivals, cancellation, prefix, prefix + after, site ?? "", PageSize)).Select(stream => stream[prefix.Length..])];
    }

    /// <param name="site">Only those who are there now; null takes everyone.</param>
    public static async Task<Refusal?> RefuseOrphansAsync(IQuerySession session, string study, string? site, OrphanCheck check, CancellationToken cancellation)
    {
        for (var after = ""; check.IsNeeded && await KeysAsync(session, study, site, after, cancellation) is [.., var last] keys; after = last)
        {
            var streams = keys.Select(key => Streams.OfParticipant(study, key)).ToArray();
            var events = await session.Events.QueryAllRawEvents().Where(stored => stored.StreamKey.IsOneOf(streams)).ToListAsync(cancellation);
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
