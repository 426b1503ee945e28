using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Tables;

namespace QorTrial.Application.Imports.Rows;

/// <summary>Compares the results that a file holds for calculated items with those of their formulas.</summary>
internal static class StoredCalculations
{
    /// <summary>REDCap keeps 14 digits of a result, and Excel saves about 10 in a CSV file.</summary>
    private const decimal Tolerance = 1e-9m;

    /// <param name="form">
    /// As it stands after all of the participant's rows, since a formula may read any of them.
    /// </param>
    public static IEnumerable<RowRemark> Differences(int row, RowValues values, FormLogic form)
    {
        foreach (var (item, text) in values.Calculated)
        {
            var ours = form.ValueOf(item.Id);
            if (!RowValues.WasRemoved(ours) && !Agrees(item, ours?.Plain, text))
            {
                yield return new(
                    row,
                    $"the file's {item.Id} differs from what its formula gives, and the formula's result was kept.",
                    item.IsIdentifying
                        ? null
                        : $"In row {row}, the file has {Quote.Of(text)} and the formula gives {ours?.ToString() ?? "a blank"}."
                );
            }
        }
    }

    private static bool Agrees(Item item, FieldValue? ours, string text) =>
        ours switch
        {
            null => false,
            { Flag: { } flag } => Cells.YesNoOf(text) == flag,
            { Number: { } number } => IsNear(NumberText.Parse(text, '.'), number)
                || IsNear(NumberText.Parse(text, ','), number),
            { Text: { } iso } when item.Type is FieldType.Date or FieldType.DateTime => IsMoment(text, iso),
            _ => ours.Text?.Trim() == text,
        };

    /// <summary>In doubles, since the difference of two decimals can overflow.</summary>
    private static bool IsNear(decimal? given, decimal ours) =>
        given is { } number && Math.Abs((double)number - (double)ours) <= (double)(Math.Abs(ours) * Tolerance);

    /// <summary>In any order of day and month, since nothing depends on which the file means.</summary>
    private static bool IsMoment(string text, string iso)
    {
        var (ours, readings) = (Domain.Schedules.Moment.Parse(iso)!, DateText.Parse(text, 2050));
        var serial = NumberText.ParseWithEitherMark(text) is { } days
            ? DateText.OfSerial(days, DateText.DayZeroOf1900)
            : null;
        return new[] { readings.DayFirst, readings.MonthFirst, readings.YearFirst, serial }.Any(given =>
            given?.Date == ours.Date && (ours.Time is null || given.Time.GetValueOrDefault() == ours.Time)
        );
    }
}
