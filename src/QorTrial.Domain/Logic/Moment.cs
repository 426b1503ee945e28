using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;

namespace QorTrial.Domain.Logic;

internal enum MomentKind
{
    Year,
    Month,
    Date,
    DateTime,
    Time,
}

/// <summary>
/// A date, a partial date, a date with a time, or a time. Only the parts of <paramref name="At"/> that its
/// <paramref name="Kind"/> has mean anything.
/// </summary>
internal readonly partial record struct Moment(MomentKind Kind, LocalDateTime At)
{
    public bool HasDay => Kind is MomentKind.Date or MomentKind.DateTime;

    /// <summary>Null for anything else, and for a day that the calendar does not have.</summary>
    public static Moment? Of(LogicValue value, ILogicScope scope)
    {
        var text = value.Text;
        if (text.Equals("today", StringComparison.OrdinalIgnoreCase))
        {
            return new Moment(MomentKind.Date, scope.Now.Date.AtMidnight());
        }

        if (text.Equals("now", StringComparison.OrdinalIgnoreCase))
        {
            return new Moment(MomentKind.DateTime, scope.Now.With(TimeAdjusters.TruncateToSecond));
        }

        if (TimeShape().IsMatch(text))
        {
            return new Moment(MomentKind.Time, new LocalDate(2000, 1, 1).At(TimeIn(text, 0)));
        }

        if (!DateShape().IsMatch(text))
        {
            return null;
        }

        var (year, month, day) = (Part(text, 0, 4), Part(text, 5, absent: 1), Part(text, 8, absent: 1));
        var kind = text.Length switch
        {
            4 => MomentKind.Year,
            7 => MomentKind.Month,
            10 => MomentKind.Date,
            _ => MomentKind.DateTime,
        };
        return day >= 1 && day <= CalendarSystem.Iso.GetDaysInMonth(year, month)
            ? new Moment(kind, new LocalDate(year, month, day).At(TimeIn(text, 11)))
            : null;
    }

    /// <summary>
    /// Compares the parts that both have, so a day is neither before nor after its month. Null for a time against a
    /// date.
    /// </summary>
    public int? Order(Moment other) =>
        (Kind == MomentKind.Time) != (other.Kind == MomentKind.Time)
            ? null
            : (Kind < other.Kind ? Kind : other.Kind) switch
            {
                MomentKind.Year => At.Year.CompareTo(other.At.Year),
                MomentKind.Month => (At.Year, At.Month).CompareTo((other.At.Year, other.At.Month)),
                MomentKind.Date => At.Date.CompareTo(other.At.Date),
                _ => At.CompareTo(other.At),
            };

    /// <summary>For one that <see cref="HasDay"/>. Seconds are written unless they are 0.</summary>
    public string Iso() =>
        Kind == MomentKind.Date ? At.Date.Iso()
        : At.Second == 0 ? LocalDateTimePattern.DateHourMinuteIso.Format(At)
        : LocalDateTimePattern.GeneralIso.Format(At);

    private static LocalTime TimeIn(string text, int start) =>
        new(Part(text, start), Part(text, start + 3), Part(text, start + 6));

    private static int Part(string text, int start, int length = 2, int absent = 0) =>
        start < text.Length ? int.Parse(text.AsSpan(start, length), CultureInfo.InvariantCulture) : absent;

    [GeneratedRegex(@"^([01][0-9]|2[0-3])(:[0-5][0-9]){1,2}\z")]
    private static partial Regex TimeShape();

    [GeneratedRegex(@"^[12][0-9]{3}(-(0[1-9]|1[0-2])(-[0-9]{2}([T ]([01][0-9]|2[0-3])(:[0-5][0-9]){1,2})?)?)?\z")]
    private static partial Regex DateShape();
}
