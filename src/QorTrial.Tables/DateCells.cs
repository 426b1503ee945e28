using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Schedules;

namespace QorTrial.Tables;

/// <summary>Dates and times in a reader's current row. Each is null for a blank, and after recording a fault.</summary>
internal static class DateCells
{
    /// <summary>A planned date may lie ahead, so a year of two digits is taken as the nearest such year.</summary>
    private const int YearsAheadIfPlanned = 50;

    /// <summary>The date and any time as they are written.</summary>
    public static Moment? Written(TableReader table, int column, bool isPlanned = false)
    {
        if (table.IsBlank(column))
        {
            return null;
        }

        var (text, lastYear) = (
            table[column].ToString(),
            table.Options.ThisYear + (isPlanned ? YearsAheadIfPlanned : 0)
        );
        var readings = DateText.Parse(text, lastYear);
        var moment =
            readings.IsNone ? Serial(table, column, text)
            : readings.Agree ? readings.DayFirst
            : InFileOrder(table, column, text, readings);
        if (moment is not null && readings.HasShortYear)
        {
            table.Notice(
                $"Years of two digits{(isPlanned ? " in planned dates" : "")} were read as {lastYear - 99} to {lastYear}."
            );
        }

        return moment;
    }

    /// <summary>
    /// Gives a time its offset, if it has none and the column's times are known to be those of one zone.
    /// </summary>
    public static Moment? InZone(TableReader table, int column, Moment? moment)
    {
        if (moment is not { Time: { } time, Offset: null } || !table.Zones.TryGetValue(column, out var zone))
        {
            return moment;
        }

        var mapping = table.Options.ZoneRules.ZoneOf(zone.Id).MapLocal(moment.Date.At(time));
        if (mapping.Count == 0)
        {
            table.Fault(column, $"A clock change in {zone.Id} skips {moment}. Is that the zone of these times?");
            return null;
        }

        // A program wrote the time, so there is nobody who could say which of the two it was.
        table.Notice(
            mapping.Count == 1
                ? $"Times in the column {Quote.Of(table.Header[column])} were read as those of {zone.Id}."
                : $"A time that a clock change in {zone.Id} repeats was read as the earlier of the two."
        );
        return moment with { Offset = mapping.First().Offset };
    }

    private static Moment? InFileOrder(TableReader table, int column, string text, DateReadings readings)
    {
        // No date with a year of four digits at its end has the year first, so that choice says nothing about those.
        var chosen = table.Options.Dates is DateOrder.YearFirst && !readings.HasShortYear ? null : table.Options.Dates;
        var order = chosen ?? (readings.HasShortYear ? table.Scan.ShortDatesOrder(column) : table.Scan.Dates);
        var moment = order is { } known ? readings.In(known) : null;
        var first = order switch
        {
            DateOrder.DayFirst => "day",
            DateOrder.MonthFirst => "month",
            _ => "year",
        };
        if (moment is null)
        {
            table.Fault(
                column,
                chosen is not null
                        ? $"{Quote.Of(text)} is no date with the {first} first, as the option 'dates' has it."
                    : readings.HasShortYear
                        ? $"{Quote.Of(text)} could be {string.Join(" or ", readings.Dates.Select(date => date.Iso()))}, "
                            + "and the file's dates do not show one order. Set the option 'dates' to dmy, mdy or ymd."
                    : table.Scan.MixesDateOrders
                        ? "The file has dates with the day first and dates with the month first. "
                            + $"Write {Quote.Of(text)} as year-month-day, or set the option 'dates' to dmy or mdy."
                    : $"{Quote.Of(text)} is {readings.DayFirst?.Date.Iso()} or {readings.MonthFirst?.Date.Iso()}. "
                        + "Set the option 'dates' to dmy or mdy."
            );
        }
        else if (chosen is null)
        {
            table.Notice(
                $"Dates were read with the {first} first, since some of them allow nothing else"
                    + (readings.HasShortYear ? " that is likely." : ".")
            );
        }

        return moment;
    }

    private static Moment? Serial(TableReader table, int column, string text)
    {
        var days = NumberText.Parse(text, text.Contains(',') ? ',' : '.');
        if (days is not null && table.DayZero is null)
        {
            // Stata counts from 1960, R from 1970 and Excel from 1900, and any of them may have made the number.
            table.Fault(
                column,
                $"The file does not mark {Quote.Of(text)} as a date. Give the variable a date format, and save it again."
            );
            return null;
        }

        var moment = days is null ? null : DateText.OfSerial(days.Value, table.DayZero!.Value);
        if (moment is null)
        {
            table.Fault(column, $"Expected {Dates.Expected}, not {Quote.Of(text)}.{Cells.MissingCodeHint(text)}");
        }
        else
        {
            table.Notice(
                $"Numbers in the column {Quote.Of(table.Header[column])} were read as Excel's count of days since "
                    + (table.DayZero == DateText.DayZeroOf1904 ? "1904, as the workbook says." : "1900.")
            );
        }

        return moment;
    }
}
