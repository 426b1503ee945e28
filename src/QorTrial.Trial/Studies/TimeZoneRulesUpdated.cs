using JasperFx.Events;
using NodaTime.TimeZones;
using QorTrial.Domain.Events;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;

namespace QorTrial.Trial.Studies;

/// <summary>Every study goes by newer time zone rules, from the moment of this event on.</summary>
/// <param name="File">The rules themselves, in Noda Time's format, so that every node and backup has them.</param>
[StoredAs("time_zone_rules_updated")]
internal sealed record TimeZoneRulesUpdated(string Previous, string Version, byte[] File) : IStoredEvent
{
    public static readonly string Stream = Streams.OfLog(Streams.Server, "time-zones");

    public static ZoneRules Fold(IEnumerable<IEvent> events) =>
        events.Aggregate(ZoneRules.BuiltIn, (rules, stored) =>
            stored.Data is TimeZoneRulesUpdated update
                ? rules.Updated(TzdbDateTimeZoneSource.FromStream(new MemoryStream(update.File)), stored.RecordedAt())
                : rules
        );

    Sentence IStoredEvent.Describe(Terms terms) =>
        new($"The time zone rules were updated from {Previous} to {Version}.");
}
