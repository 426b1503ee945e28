using NodaTime;

namespace QorTrial.Domain.Logic;

/// <summary>The functions of dates and times. None guesses a part that a partial date lacks.</summary>
internal static class DateFunctions
{
    // The years that a Moment can have.
    private static readonly LocalDateTime Earliest = new(1000, 1, 1, 0, 0);
    private static readonly LocalDateTime Latest = new(2999, 12, 31, 23, 59, 59);

    public static LogicFunction[] All() =>
        [
            new("datediff", 3, 5, Difference) { UnitAt = 2 },
            new("dateadd", 3, 3, Add) { UnitAt = 2 },
            new("age_at_date", 2, 3, Age),
            Part("year", MomentKind.Year, at => at.Year),
            Part("month", MomentKind.Month, at => at.Month),
            Part("day", MomentKind.Date, at => at.Day),
        ];

    /// <summary>Null for what is no unit. A year is 365.2425 days and a month 30.44, as in REDCap.</summary>
    public static decimal? SecondsIn(LogicValue unit) =>
        unit.Text switch
        {
            "y" or "Y" => 31_556_952,
            "M" => 2_630_016,
            "d" or "D" => 86_400,
            "h" or "H" => 3_600,
            "m" => 60,
            "s" or "S" => 1,
            _ => null,
        };

    private static LogicFunction Part(string name, MomentKind needed, Func<LocalDateTime, int> read) =>
        new(name, 1, 1, (values, scope) =>
            Moment.Of(values[0], scope) is { Kind: not MomentKind.Time } moment && moment.Kind >= needed
                ? LogicValue.Of(read(moment.At))
                : LogicValue.Blank
        );

    private static LogicValue Difference(LogicValue[] values, ILogicScope scope)
    {
        if (
            Moment.Of(values[0], scope) is not { } from
            || Moment.Of(values[1], scope) is not { } to
            || !((from.HasDay && to.HasDay) || (from.Kind == MomentKind.Time && to.Kind == MomentKind.Time))
        )
        {
            return LogicValue.Blank;
        }

        var seconds = Seconds(from.At, to.At);
        var signed = values.Length > 3 && IsSwitchedOn(values[^1]);
        return LogicValue.OrBlank((signed ? seconds : Math.Abs(seconds)) / SecondsIn(values[2]));
    }

    private static LogicValue Add(LogicValue[] values, ILogicScope scope)
    {
        if (
            Moment.Of(values[0], scope) is not { HasDay: true } start
            || values[1].Number * SecondsIn(values[2]) is not { } offset
        )
        {
            return LogicValue.Blank;
        }

        var seconds = decimal.Round(offset, MidpointRounding.AwayFromZero);
        return seconds >= Seconds(start.At, Earliest) && seconds <= Seconds(start.At, Latest)
            ? LogicValue.Of((start with { At = start.At.PlusSeconds((long)seconds) }).Iso())
            : LogicValue.Blank;
    }

    private static LogicValue Age(LogicValue[] values, ILogicScope scope)
    {
        if (
            Moment.Of(values[0], scope) is not { HasDay: true, At.Date: var born }
            || Moment.Of(values[1], scope) is not { HasDay: true, At.Date: var date }
            || date < born
        )
        {
            return LogicValue.Blank;
        }

        // Counted from the start of the month, so that a birthday on 29 February is on 1 March in other years.
        LocalDate Birthday(int age) => new LocalDate(born.Year + age, born.Month, 1).PlusDays(born.Day - 1);

        var years = date.Year - born.Year - (date < Birthday(date.Year - born.Year) ? 1 : 0);
        if (values.Length < 3 || !IsSwitchedOn(values[2]))
        {
            return LogicValue.Of(years);
        }

        var last = Birthday(years);
        return LogicValue.Of(
            years + ((decimal)Period.DaysBetween(last, date) / Period.DaysBetween(last, Birthday(years + 1)))
        );
    }

    // Not IsTrue, because the last argument of datediff may instead be a format such as 'mdy', or the text 'false'.
    private static bool IsSwitchedOn(LogicValue value) =>
        value.Number is null ? value.Text.Equals("true", StringComparison.OrdinalIgnoreCase) : value.IsTrue;

    private static long Seconds(LocalDateTime from, LocalDateTime to) =>
        Period.Between(from, to, PeriodUnits.Seconds).Seconds;
}
