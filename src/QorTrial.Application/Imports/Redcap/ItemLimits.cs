using System.Globalization;
using NodaTime;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Tables;
using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>
/// Variables' minimums and maximums. REDCap only warns of a value outside them, unless told to refuse it.
/// </summary>
internal sealed class ItemLimits
{
    /// <summary>Two digits of a year mean 1930 to 2029 in Excel, which is what writes them.</summary>
    private const int LastShortYear = 2029;

    /// <summary>
    /// REDCap writes the year first. A spreadsheet rewrites all dates in one order, which some of them show.
    /// </summary>
    private readonly DateOrder? order;

    public ItemLimits(IEnumerable<Variable> variables)
    {
        List<DateOrder> shown =
        [
            .. variables
                .Where(variable => Variables.KindOf(variable) == VariableKind.Date)
                .SelectMany(variable => new[] { variable.Row.Min, variable.Row.Max })
                .Select(cell => DateText.Parse(cell, LastShortYear))
                .Where(date => (date.DayFirst is null) != (date.MonthFirst is null))
                .Select(date => date.DayFirst is null ? DateOrder.MonthFirst : DateOrder.DayFirst)
                .Distinct(),
        ];
        order = shown is [var only] ? only : null;
    }

    public void Set(ItemDraft item, ActionTags tags, ProjectLogic logic)
    {
        var (row, isSlider) = (item.Variable.Row, item.Has("as"));
        var (min, max) = (Read(item, row.Min, true, logic), Read(item, row.Max, false, logic));
        (min, max) = isSlider ? (min ?? "0", max ?? "100") : (min, max);
        if (
            min is not (null or Limits.Today)
            && max is not (null or Limits.Today)
            && Compare(min, max) >= (isSlider ? 0 : 1)
        )
        {
            item.Note($"its limits, since the minimum, {min}, is not below the maximum, {max}.");
            (min, max) = isSlider ? ("0", "100") : (null, null);
        }

        string? Yaml(string? limit) => limit is null || item.Type is "integer" or "number" ? limit : Quoted(limit);
        if (isSlider || ((min ?? max) is not null && !item.Has("formula") && tags.Take("FORCE-MINMAX") is not null))
        {
            item.Set("min", Yaml(min));
            item.Set("max", Yaml(max));
        }
        else if ((min ?? max) is not null)
        {
            string?[] keys = [min is null ? null : $"min: {Yaml(min)}", max is null ? null : $"max: {Yaml(max)}"];
            item.Set("expect", $"{{ {string.Join(", ", keys.OfType<string>())} }}");
        }
    }

    private static int Compare(string min, string max) =>
        NumberText.Parse(min, '.') is { } low && NumberText.Parse(max, '.') is { } high
            ? low.CompareTo(high)
            : string.CompareOrdinal(min, max);

    /// <summary>A workbook keeps a time of day as a duration, or as a time on its first day.</summary>
    private static string? TimeOf(string cell) =>
        DateText
            .Parse($"2000-01-01 {cell[(cell.IndexOf('T', StringComparison.Ordinal) + 1)..]}", LastShortYear)
            .DayFirst?.Time?.Iso();

    /// <summary>As a protocol writes it. Null if there is none, or it became a check, or it is lost.</summary>
    private string? Read(ItemDraft item, string cell, bool isMin, ProjectLogic logic)
    {
        if (cell.Length == 0)
        {
            return null;
        }

        var isOrdered = item.Type is "integer" or "number" or "date" or "datetime" or "time";
        if (isOrdered && cell is ['[', .., ']'])
        {
            var other = logic.Rewrite(cell);
            item.Checks.Add(
                (
                    $"[{item.Id}] {(isMin ? ">=" : "<=")} {other}",
                    $"{item.Id} should not be {(item.Type is "integer" or "number" ? (isMin ? "below" : "above") : (isMin ? "before" : "after"))} {logic.NameIn(cell)}"
                )
            );
            return null;
        }

        var limit = item.Type switch
        {
            "integer" or "number" => (isMin ? item.Variable.Min : item.Variable.Max) is { } number
                ? (
                    item.Type == "number" ? number
                    : isMin ? decimal.Ceiling(number)
                    : decimal.Floor(number)
                ).ToString(CultureInfo.InvariantCulture)
                : null,
            "date" or "datetime" => DateOf(item, cell, isMin),
            "time" => TimeOf(cell),
            _ => null,
        };
        if (limit is null)
        {
            item.Note(
                $"its {(isMin ? "minimum" : "maximum")}, {Quote.Of(cell)}, "
                    + (
                        isOrdered
                            ? $"which is no {item.Type} that a limit can be."
                            : "since it takes no number, date or time."
                    )
            );
        }

        return limit;
    }

    private string? DateOf(ItemDraft item, string cell, bool isMin)
    {
        if (cell.Trim('\'', '"').ToLowerInvariant() is Limits.Today or "now")
        {
            return Limits.Today;
        }

        var readings = DateText.Parse(cell, LastShortYear);
        var moment =
            readings.IsNone
                ? (NumberText.Parse(cell, '.') is { } days ? DateText.OfSerial(days, DateText.DayZeroOf1900) : null)
            : readings.DayFirst is null || readings.MonthFirst is null || readings.DayFirst == readings.MonthFirst
                ? readings.DayFirst ?? readings.MonthFirst
            : order is { } shown ? readings.In(shown)
            : Assume(item, cell, readings);
        if (moment is null || !Dates.InRange(moment.Date))
        {
            return null;
        }

        var time = moment.Time ?? (isMin ? LocalTime.Midnight : new(23, 59, 59));
        return item.Type == "date" ? moment.Date.Iso() : $"{moment.Date.Iso()}T{time.Iso()}";
    }

    /// <summary>
    /// Where nothing in the dictionary shows the order, that in which the variable is displayed is likeliest.
    /// </summary>
    private static Domain.Schedules.Moment? Assume(ItemDraft item, string cell, DateReadings readings)
    {
        var isDayFirst = item.Variable.Validation.EndsWith("dmy", StringComparison.Ordinal);
        item.Note(
            $"the order of day and month in its limit {Quote.Of(cell)}. The {(isDayFirst ? "day" : "month")} was taken to be first."
        );
        return isDayFirst ? readings.DayFirst : readings.MonthFirst;
    }
}
