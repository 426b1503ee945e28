using NodaTime.TimeZones;

namespace QorTrial.Domain.Protocols;

/// <summary>The order in which a site's staff type the day, the month and the year.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

internal static class DateOrders
{
    private static readonly string[] MonthFirst = "US USA PH PHL PR PRI GU GUM AS ASM VI VIR MP MNP".Split(' ');

    /// <summary>Canada and South Africa use several orders, so they get the one that cannot be misread.</summary>
    private static readonly string[] YearFirst =
        "CN CHN JP JPN KR KOR KP PRK TW TWN MN MNG HU HUN LT LTU SE SWE IR IRN CA CAN ZA ZAF".Split(' ');

    /// <summary>
    /// That of the site's country if it is given as a code, or else of its time zone's country. The year comes first
    /// where neither is known, as in UTC.
    /// </summary>
    public static DateOrder CustomaryAt(Site site) =>
        (site.Country is { Length: 2 or 3 } code ? code.ToUpperInvariant() : CountryOf(site.TimeZone.Id)) switch
        {
            null => DateOrder.Ymd,
            var country when MonthFirst.Contains(country) => DateOrder.Mdy,
            var country when YearFirst.Contains(country) => DateOrder.Ymd,
            _ => DateOrder.Dmy,
        };

    private static string? CountryOf(string zone)
    {
        var source = TzdbDateTimeZoneSource.Default;
        string? Of(string? id) => source.ZoneLocations?.FirstOrDefault(place => place.ZoneId == id)?.CountryCode;
        return Of(zone) ?? (source.CanonicalIdMap.TryGetValue(zone, out var canonical) ? Of(canonical) : null);
    }
}
