using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;

namespace QorTrial.Tables;

/// <summary>Finds each item's column. An item with none, or with two, is a fault of the table.</summary>
internal static class ItemColumns
{
    /// <param name="shared">
    /// True if other instruments use the same columns, so that there may be more of them than items.
    /// </param>
    /// <returns>By item; -1 where there is no column.</returns>
    public static int[] Match(TableReader table, Instrument instrument, ColumnMap map, bool shared = false)
    {
        var columns = new int[instrument.Items.Count];
        List<int> open = [];
        for (var item = 0; item < columns.Length; item++)
        {
            var rule = map.RuleOf(instrument.Items[item]);
            columns[item] = rule.Column is { } name ? table.Require(name) ?? -1 : -1;
            if (rule is { Column: null, Absent: false })
            {
                open.Add(item);
            }
        }

        var names = new ItemNames(instrument, map.Prefix);
        var candidates = Candidates(table, names, columns, open);
        List<string> missing = [];
        foreach (var item in open)
        {
            var (id, found) = (instrument.Items[item].Id, candidates.FindAll(candidate => candidate.Item == item));
            columns[item] = found.Count > 0 ? found[0].Column : -1;
            if (found.Count == 0)
            {
                missing.Add(id);
            }
            else if (found.Count > 1)
            {
                var both = found
                    .Take(2)
                    .Select(candidate =>
                        $"{TableReader.LettersOf(candidate.Column)} ({Quote.Of(table.Header[candidate.Column])})"
                    );
                table.Faults.Add(
                    table.HeaderRow,
                    null,
                    $"Columns {string.Join(" and ", both)} could both be {id}. "
                        + "Remove one, or choose with 'prefix' or 'columns' in a map."
                );
            }
        }

        if (missing.Count > 0 && table.Header.Count > 0)
        {
            var items =
                missing.Count == columns.Length
                    ? $"any item of {instrument.Id}, such as {missing[0]}"
                    : string.Join(", ", missing);
            table.Faults.Add(
                table.HeaderRow,
                null,
                $"There is no column for {items}. A map can give other names, or list items as absent. "
                    + (
                        MatrixPrefix(table, instrument) is { } prefix
                            ? $"If the columns {prefix}1 to {prefix}{columns.Length} are the items, "
                                + $"the map is \"prefix: {prefix}\". "
                            : ""
                    )
                    + table.DescribeHeader()
            );
        }
        else if (
            !shared
            && candidates.Count > 0
            && table.Header.FirstOrDefault(name => names.IsBeyond(name, candidates[0].Family)) is { } beyond
        )
        {
            table.Notice(
                $"The column {Quote.Of(beyond)} is named like an item, "
                    + $"but {instrument.Id} ends at {instrument.Items[^1].Id}. Is this the right instrument?"
            );
        }

        return columns;
    }

    /// <summary>
    /// Survey programs name a matrix's rows Q1_1, Q1_2 and so on. This is the first with a row for each item.
    /// </summary>
    private static string? MatrixPrefix(TableReader table, Instrument instrument) =>
        table
            .Header.Where(name => name.Length is > 2 and < 60 && name.EndsWith("_1", StringComparison.Ordinal))
            .Select(name => name[..^1])
            .FirstOrDefault(prefix =>
                table.Header.Contains($"{prefix}{instrument.Items.Count}")
                && !table.Header.Contains($"{prefix}{instrument.Items.Count + 1}")
            );

    // Prefer the family of names that covers every item. A stray column, such as a total called qor40 or another
    // questionnaire's q1, is then not taken for an item.
    private static List<Candidate> Candidates(TableReader table, ItemNames names, int[] taken, List<int> open)
    {
        List<Candidate> all = [];
        for (var column = 0; column < table.Header.Count; column++)
        {
            if (
                !taken.Contains(column)
                && names.Match(table.Header[column]) is var (item, family)
                && open.Contains(item)
            )
            {
                all.Add(new(column, item, family));
            }
        }

        var whole = all.FindAll(candidate => all.Count(other => other.Family == candidate.Family) >= open.Count);
        whole = whole.Exists(candidate => candidate.Family < names.Named)
            ? whole.FindAll(candidate => candidate.Family < names.Named)
            : whole;
        return whole.Count > 0 ? whole : all;
    }

    private sealed record Candidate(int Column, int Item, int Family);
}
