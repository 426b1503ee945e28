using System.Collections.Concurrent;
using NodaTime;
using NodaTime.TimeZones;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Studies;

/// <summary>
/// The time zone rules of a server: those built in, and each update from its own moment on. An update never reaches
/// into the past. Times that were typed then became instants under the old rules, and would be misjudged against
/// windows under the new.
/// </summary>
internal sealed class ZoneRules
{
    private readonly ConcurrentDictionary<string, DateTimeZone> zones = new();
    private readonly ZoneRules? earlier;
    private readonly TzdbDateTimeZoneSource source;

    private ZoneRules(ZoneRules? earlier, TzdbDateTimeZoneSource source, Instant from) =>
        (this.earlier, this.source, From) = (earlier, source, from);

    public static ZoneRules BuiltIn { get; } = new(null, TzdbDateTimeZoneSource.Default, Instant.MinValue);

    /// <summary>IANA's name for the newest rules, such as 2026a. Later ones sort after it.</summary>
    public string Version => source.TzdbVersion;

    /// <summary>When the newest rules were taken in.</summary>
    public Instant From { get; }

    public ZoneRules Updated(TzdbDateTimeZoneSource next, Instant from) => new(this, next, from);

    /// <summary>Without the updates that came after that moment.</summary>
    public ZoneRules AsOf(Instant moment) => earlier is null || From <= moment ? this : earlier.AsOf(moment);

    /// <param name="id">One that the built-in rules know. If an update lacks it, it keeps its earlier rules.</param>
    public DateTimeZone ZoneOf(string id) =>
        earlier is null ? DateTimeZoneProviders.Tzdb[id]
        : source.CanonicalIdMap.ContainsKey(id)
            ? zones.GetOrAdd(id, _ => SplicedZone.Of(earlier.ZoneOf(id), source.ForId(id), From))
        : earlier.ZoneOf(id);

    /// <summary>The same protocol, with its sites' clocks under these rules.</summary>
    public Protocol AppliedTo(Protocol protocol) =>
        protocol with
        {
            Sites = [.. protocol.Sites.Select(site => site with { TimeZone = ZoneOf(site.TimeZone.Id) })],
        };
}
