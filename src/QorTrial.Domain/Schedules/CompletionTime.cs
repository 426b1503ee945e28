using NodaTime;
using NodaTime.Text;

namespace QorTrial.Domain.Schedules;

/// <summary>When a form was filled in: the site-local date, and the instant unless a paper form gave no time.</summary>
public sealed record CompletionTime(LocalDate On, Instant? At)
{
    /// <summary>The instant in UTC, or else the date.</summary>
    public override string ToString() => At is { } at ? InstantPattern.ExtendedIso.Format(at) : On.Iso();

    internal Instant Earliest(DateTimeZone zone) => At ?? Window.At(On, LocalTime.Midnight, zone);

    internal Instant Latest(DateTimeZone zone) =>
        At ?? Window.At(On.PlusDays(1), LocalTime.Midnight, zone) - Duration.Epsilon;
}
