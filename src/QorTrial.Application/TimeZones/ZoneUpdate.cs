using Marten;
using NodaTime;
using QorTrial.Application.Audit;
using QorTrial.Application.Studies;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.TimeZones;

/// <summary>The first instant at which a site's clock differs under the new rules, and its offsets then.</summary>
internal sealed record SiteShift(string Study, string Site, string Zone, Instant From, Offset Was, Offset Becomes);

internal sealed record ZonePreview(string Previous, string Version, IReadOnlyList<SiteShift> Shifts);

/// <summary>Takes in newer time zone rules, for the operator.</summary>
internal sealed class ZoneUpdate(IDocumentStore store, StudyCatalog studies, Ledger ledger, ProjectionRebuild rebuild)
{
    /// <summary>Stores nothing.</summary>
    public async Task<Outcome<ZonePreview>> PreviewAsync(ZoneFile file, CancellationToken cancellation)
    {
        var (present, now) = (await studies.ZoneRulesAsync(), ledger.Now);
        var next = present.Updated(file.Rules, now);
        if (string.CompareOrdinal(next.Version, present.Version) <= 0)
        {
            return Refusal.Conflict(
                "not-newer",
                "file",
                $"The file holds the rules {Quote.Of(next.Version)}, "
                    + $"which are not newer than {present.Version}, those in force."
            );
        }

        await using var session = store.QuerySession();
        var shifts = new List<SiteShift>();
        foreach (var id in await StreamNames.IdsAsync(session, Streams.StudyKind, cancellation))
        {
            foreach (var site in (await studies.GetAsync(id, leastVersion: 1)).Latest.Sites)
            {
                var (was, becomes) = (site.TimeZone, next.ZoneOf(site.TimeZone.Id));
                if (SplicedZone.FirstDifference(was, becomes, now) is { } at)
                {
                    shifts.Add(new(id, site.Id, was.Id, at, was.GetUtcOffset(at), becomes.GetUtcOffset(at)));
                }
            }
        }

        return new ZonePreview(present.Version, next.Version, shifts);
    }

    /// <summary>
    /// Refused while a server runs. The lists hold the instants of coming windows, so they must be rebuilt.
    /// </summary>
    public async Task<Outcome<ZonePreview>> RunAsync(ZoneFile file, string actor, CancellationToken cancellation) =>
        await (await PreviewAsync(file, cancellation)).Then(async preview =>
            (await rebuild.RunAsync(() => RecordAsync(file, actor, cancellation), cancellation)).Select(_ => preview)
        );

    internal async Task RecordAsync(ZoneFile file, string actor, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession();
        var events = await session.Events.FetchStreamAsync(TimeZoneRulesUpdated.Stream, token: cancellation);
        var head = ledger.Append(
            session,
            StreamHead.Of(TimeZoneRulesUpdated.Stream, events),
            actor,
            [new TimeZoneRulesUpdated(TimeZoneRulesUpdated.Fold(events).Version, file.Rules.TzdbVersion, file.Bytes)]
        );
        session.Insert(new ZoneTimersDue(Chain.Format(head.RecordedAt), head.RecordedAt));
        await session.SaveChangesAsync(cancellation);
    }
}
