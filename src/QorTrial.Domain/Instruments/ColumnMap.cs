using System.Globalization;
using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Instruments;

/// <summary>How one table names and codes an instrument's items, where it differs from the instrument.</summary>
public sealed class ColumnMap
{
    public static readonly ColumnMap None = new();

    private static readonly ColumnRule AsIs = new(null, 0, false, false);

    private readonly Dictionary<string, ColumnRule> _rules = [];
    private readonly List<string> _blankWords = [];
    private readonly List<decimal> _blankNumbers = [];

    private ColumnMap() { }

    /// <summary>What stands before an item's number in its column's name.</summary>
    public string? Prefix { get; private set; }

    /// <summary>Reads a YAML or JSON file, as docs/scoring-files.md describes it.</summary>
    public static Parsed<ColumnMap> Read(string text, Instrument instrument)
    {
        var faults = new FaultList();
        return faults.Conclude(NodeReader.Read(text, faults)?.Read(file => Read(file, instrument)));
    }

    public ColumnRule RuleOf(Item item) => _rules.GetValueOrDefault(item.Id, AsIs);

    public bool MeansBlank(decimal cell) => _blankNumbers.Contains(cell);

    public bool MeansBlank(ReadOnlySpan<char> cell) =>
        _blankWords.Count > 0 && _blankWords.Contains(cell.ToString(), StringComparer.OrdinalIgnoreCase);

    private static ColumnMap Read(Section file, Instrument instrument)
    {
        var (map, most) = (new ColumnMap { Prefix = file.Optional("prefix")?.Text() }, instrument.Items.Count);
        void Change(IEnumerable<Item> items, Func<ColumnRule, ColumnRule> change) =>
            items.ToList().ForEach(item => map._rules[item.Id] = change(map.RuleOf(item)));

        HashSet<string> named = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (key, value) in file.Optional("columns")?.Pairs(1, most) ?? [])
        {
            Change(ItemsOf(key, instrument), rule =>
            {
                var column = value.Text();
                if (column is not null && !named.Add(column))
                {
                    value.Fault($"The column {Quote.Of(column)} is given for two items.");
                }

                return rule with
                {
                    Column = column,
                };
            });
        }

        var shift = file.Optional("shift");
        foreach (
            var (items, by) in shift?.Node is MappingNode
                ? shift.Pairs(1, most).Select(pair => (ItemsOf(pair.Key, instrument), pair.Value))
            : shift is null ? []
            : [(instrument.Items, shift)]
        )
        {
            var amount = by.Integer(-InstrumentReader.Largest, InstrumentReader.Largest) ?? 0;
            Change(items, rule => rule with { Shift = amount });
        }

        Change(OneOrMany(file.Optional("reverse")).SelectMany(entry => ItemsOf(entry, instrument)), rule =>
            rule with
            {
                Reversed = true,
            }
        );
        Change(OneOrMany(file.Optional("absent")).SelectMany(entry => ItemsOf(entry, instrument)), rule =>
            rule with
            {
                Absent = true,
            }
        );
        foreach (var word in OneOrMany(file.Optional("blank")).Select(entry => entry.Text()).OfType<string>())
        {
            if (decimal.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            {
                map._blankNumbers.Add(number);
            }
            else
            {
                map._blankWords.Add(word);
            }
        }

        return map;
    }

    private static IReadOnlyList<Entry> OneOrMany(Entry? entry) =>
        entry is null ? []
        : entry.Node is ListNode ? entry.List(0, 1000)
        : [entry];

    /// <summary>One item, or a run such as q19..q40.</summary>
    private static IReadOnlyList<Item> ItemsOf(Entry entry, Instrument instrument)
    {
        var ids = instrument.Items.Select(item => item.Id).ToList();
        var ends = Array.ConvertAll((entry.Scalar ?? "").Split("..", 2, StringSplitOptions.TrimEntries), end =>
            ids.FindIndex(id => id.Equals(end, StringComparison.OrdinalIgnoreCase))
        );
        if (ends[0] < 0 || ends[^1] < ends[0])
        {
            entry.Expected($"an item of {instrument.Id}, or a run of them such as {ids[0]}..{ids[^1]}");
            return [];
        }

        return [.. instrument.Items.Take(ends[0]..(ends[^1] + 1))];
    }
}

/// <param name="Column">Null to find the column by the item's own name.</param>
/// <param name="Shift">Added to each number in the column.</param>
/// <param name="Reversed">The form numbered the options the other way round.</param>
/// <param name="Absent">The table has no column for the item, which is blank throughout.</param>
public sealed record ColumnRule(string? Column, int Shift, bool Reversed, bool Absent)
{
    /// <summary>
    /// The answer that a cell stands for: shifted, then reversed. Null if the item does not allow it.
    /// </summary>
    public decimal? AnswerOf(Item item, decimal cell)
    {
        if (Math.Abs(cell) > int.MaxValue || !item.Allows(cell + Shift))
        {
            return null;
        }

        var answer = cell + Shift;
        return !Reversed ? answer
            : item.IsNumber ? item.Min + item.Max - answer
            : item.Codes[item.Codes.Count(code => code > answer)];
    }
}
