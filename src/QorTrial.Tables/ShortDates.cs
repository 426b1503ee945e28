using QorTrial.Application.Tables;

namespace QorTrial.Tables;

/// <summary>
/// What dates such as 25/03/24 show about their order. With a year of two digits there are three orders, since Korea,
/// Japan and China put the year first.
/// </summary>
internal sealed class ShortDates
{
    /// <summary>
    /// Read with the year first, days 1 to 31 become years that are spread over decades. A reading is not believed if
    /// it reaches further back than another by more than this.
    /// </summary>
    private const int MostYearsEarlier = 10;

    /// <summary>For each order that fits every date so far, the earliest year that it gives.</summary>
    private readonly Dictionary<DateOrder, int> earliest = Enum.GetValues<DateOrder>()
        .ToDictionary(order => order, _ => int.MaxValue);

    /// <summary>Null unless exactly one order is believable.</summary>
    public DateOrder? Order
    {
        get
        {
            var yearLast = earliest.Where(order => order.Key != DateOrder.YearFirst).ToList();
            var fitsYearFirst =
                earliest.TryGetValue(DateOrder.YearFirst, out var year)
                && yearLast.TrueForAll(other => other.Value - year <= MostYearsEarlier);
            return (yearLast, fitsYearFirst) switch
            {
                ([var only], false) => only.Key,
                ([], true) => DateOrder.YearFirst,
                _ => null,
            };
        }
    }

    public void Add(DateReadings date) => Narrow(order => date.In(order)?.Date.Year);

    public void Add(ShortDates other) => Narrow(order => other.earliest.TryGetValue(order, out var year) ? year : null);

    private void Narrow(Func<DateOrder, int?> yearIn)
    {
        foreach (var (order, known) in earliest.ToList())
        {
            if (yearIn(order) is { } year)
            {
                earliest[order] = Math.Min(known, year);
            }
            else
            {
                earliest.Remove(order);
            }
        }
    }
}
