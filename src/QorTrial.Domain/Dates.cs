using System.Globalization;
using NodaTime;
using NodaTime.Text;

namespace QorTrial.Domain;

/// <summary>
/// Calendar dates as people give them. The range catches mistyped years and keeps window arithmetic from overflowing.
/// </summary>
public static class Dates
{
    public const string Expected = "a date such as 2026-03-04, in the years 1900 to 2199";

    /// <summary>How far ahead of the server a user's clock may be.</summary>
    internal static readonly Duration ClockGrace = Duration.FromMinutes(5);

    public static LocalDate? Parse(string text) =>
        LocalDatePattern.Iso.Parse(text.Trim()) is { Success: true, Value: var date } && InRange(date) ? date : null;

    public static bool InRange(LocalDate date) => date.Year is >= 1900 and <= 2199;

    internal static Refusal? RefuseOutOfRange(string field, LocalDate date) =>
        InRange(date) ? null : Refusal.Invalid(field, $"Expected {Expected}.");

    /// <summary>Also refuses a date that is out of range.</summary>
    internal static Refusal? RefuseFuture(string field, LocalDate date, Instant now, DateTimeZone zone) =>
        RefuseOutOfRange(field, date)
        ?? (
            (now + ClockGrace).InZone(zone).Date is var today && date > today
                ? Refusal.Invalid(field, $"{date.Iso()} is in the future: at the site it is {today.Iso()}.")
                : null
        );

    public static string Iso(this LocalDate date) => LocalDatePattern.Iso.Format(date);

    /// <summary>Spreadsheets add seconds to every time, so none are written where they are zero.</summary>
    internal static string Iso(this LocalTime time) =>
        time.ToString(time.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture);
}
