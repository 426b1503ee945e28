using NodaTime;
using NodaTime.TimeZones;

namespace QorTrial.Domain.Studies;

/// <summary>A time zone that follows one set of rules before an instant, and another from that instant on.</summary>
internal sealed class SplicedZone : DateTimeZone
{
    private static readonly Duration Day = Duration.FromDays(1);

    /// <summary>Two sets of rules that agree for this long are taken to be the same.</summary>
    private static readonly Duration Horizon = Duration.FromDays(100 * 365);

    private readonly DateTimeZone before;
    private readonly DateTimeZone after;

    /// <summary>The last interval of the old rules and the first of the new, or one if the offset stays.</summary>
    private readonly ZoneInterval last;
    private readonly ZoneInterval first;

    private SplicedZone(DateTimeZone before, DateTimeZone after, Instant at)
        : base(
            before.Id,
            isFixed: false,
            Offset.Min(before.MinOffset, after.MinOffset),
            Offset.Max(before.MaxOffset, after.MaxOffset)
        )
    {
        (this.before, this.after) = (before, after);
        var (old, next) = (before.GetZoneInterval(at - Duration.Epsilon), after.GetZoneInterval(at));
        var (start, end) = (old.HasStart ? old.Start : (Instant?)null, EndOf(next));
        var stays = old.WallOffset == next.WallOffset;
        first = new(next.Name, stays ? start : at, end, next.WallOffset, next.Savings);
        last = stays ? first : new(old.Name, start, at, old.WallOffset, old.Savings);
    }

    /// <summary>Gives <paramref name="before"/> itself if the new rules change nothing from that instant on.</summary>
    public static DateTimeZone Of(DateTimeZone before, DateTimeZone after, Instant from)
    {
        if (FirstDifference(before, after, from) is null)
        {
            return before;
        }

        // Noda Time looks for a local time only in the interval that it guesses and in that one's neighbours, so it
        // would misplace times around an interval of a few hours. The new rules wait until the splice makes none.
        var spliced = new SplicedZone(before, after, from);
        while (IsShort(spliced.last) || IsShort(spliced.first))
        {
            spliced = new(before, after, from += Duration.FromHours(1));
        }

        return spliced;
    }

    /// <summary>The first instant, from the given one on, at which the two zones' clocks differ.</summary>
    public static Instant? FirstDifference(DateTimeZone one, DateTimeZone other, Instant from)
    {
        var limit = from + Horizon;
        for (var at = from; at < limit; )
        {
            var (ones, others) = (one.GetZoneInterval(at), other.GetZoneInterval(at));
            if (ones.WallOffset != others.WallOffset)
            {
                return at;
            }

            at = Instant.Min(EndOf(ones) ?? limit, EndOf(others) ?? limit);
        }

        return null;
    }

    public override ZoneInterval GetZoneInterval(Instant instant) =>
        first.Contains(instant) ? first
        : last.Contains(instant) ? last
        : (first.HasEnd && instant >= first.End ? after : before).GetZoneInterval(instant);

    private static Instant? EndOf(ZoneInterval interval) => interval.HasEnd ? interval.End : null;

    private static bool IsShort(ZoneInterval interval) =>
        interval is { HasStart: true, HasEnd: true } && interval.Duration < Day;
}
