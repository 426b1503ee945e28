using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;

namespace QorTrial.Domain.Schedules;

/// <summary>A point in time as a user gives it: a date, a site-local time, or a time with its offset.</summary>
public sealed partial record Moment(LocalDate Date, LocalTime? Time, Offset? Offset)
{
    public const string Expected =
        "a date (2026-03-04), a site-local time (2026-03-04T09:30) or a time with its offset "
        + "(2026-03-04T09:30:00+09:00)";

    public static Moment Of(Instant instant) =>
        new(instant.InUtc().Date, instant.InUtc().TimeOfDay, NodaTime.Offset.Zero);

    public static Moment? Parse(string text)
    {
        var parts = Shape().Match(text.Trim()).Groups;
        if (!parts[0].Success || Dates.Parse(parts["date"].Value) is not { } date)
        {
            return null;
        }

        if (!parts["time"].Success)
        {
            return new(date, null, null);
        }

        var time = LocalTimePattern.ExtendedIso.Parse(
            parts["time"].Value + (parts["seconds"].Success ? parts["seconds"].Value : ":00")
        );
        var offset = parts["hours"].Success
            ? OffsetPattern.GeneralInvariant.Parse($"{parts["hours"].Value}:{parts["minutes"].Value.PadLeft(2, '0')}")
            : ParseResult<Offset>.ForValue(NodaTime.Offset.Zero);
        return time.Success && offset.Success
            ? new(date, time.Value, parts["zone"].Success ? offset.Value : null)
            : null;
    }

    /// <summary>
    /// Places it at a site. A local time that a clock change skips or repeats names no one instant, and is refused.
    /// </summary>
    public Outcome<CompletionTime> In(DateTimeZone zone, string field)
    {
        if (Dates.RefuseOutOfRange(field, Date) is { } refusal)
        {
            return refusal;
        }

        if (Time is not { } time)
        {
            return new CompletionTime(Date, null);
        }

        if (Offset is { } offset)
        {
            var instant = Date.At(time).WithOffset(offset).ToInstant();
            var local = instant.InZone(zone).Date;
            return Dates.RefuseOutOfRange(field, local) ?? (Outcome<CompletionTime>)new CompletionTime(local, instant);
        }

        var mapping = zone.MapLocal(Date.At(time));
        return mapping.Count == 1
            ? new CompletionTime(Date, mapping.Single().ToInstant())
            : Refusal.Invalid(
                field,
                $"A clock change in {zone.Id} {(mapping.Count == 0 ? "skips" : "repeats")} {this}. "
                    + "Give the time with its offset: "
                    + $"{this with { Offset = mapping.EarlyInterval.WallOffset }} "
                    + $"or {this with { Offset = mapping.LateInterval.WallOffset }}."
            );
    }

    public override string ToString() =>
        Date.Iso()
        + (Time is { } time ? "T" + LocalTimePattern.ExtendedIso.Format(time) : "")
        + Offset?.ToString("m", null);

    [GeneratedRegex(
        @"^(?<date>\d{4}-\d\d-\d\d)([Tt ](?<time>\d\d:\d\d)(?<seconds>:\d\d(\.\d{1,9})?)? ?(?<zone>[Zz]|(?<hours>[+-]\d\d)(:?(?<minutes>\d\d))?)?)?$"
    )]
    private static partial Regex Shape();
}
