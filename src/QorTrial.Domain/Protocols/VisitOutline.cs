using NodaTime;

namespace QorTrial.Domain.Protocols;

/// <summary>A visit's timing in words, counted from its anchor: "month 1 - 7 days, 00:00".</summary>
/// <param name="Gap">Empty if it has none.</param>
public sealed record VisitOutline(string Target, string Opens, string Closes, string Gap)
{
    public static VisitOutline Of(Visit visit) =>
        new(
            DayOf(visit.Offset, 0),
            $"{DayOf(visit.Offset, -visit.EarlyDays)}, {visit.From?.Iso() ?? "00:00"}",
            $"{DayOf(visit.Offset, visit.LateDays)}, {visit.Until?.Iso() ?? "24:00"}",
            visit.After is { } gap ? $"{gap.Hours} h after {gap.Visit}" : ""
        );

    public static string Days(int count) => count == 1 ? "1 day" : $"{count} days";

    private static string DayOf(Period offset, int shift) =>
        offset.Months == 0 ? $"day {offset.Days + shift}"
        : shift == 0 ? $"month {offset.Months}"
        : $"month {offset.Months} {(shift < 0 ? '-' : '+')} {Days(Math.Abs(shift))}";
}
