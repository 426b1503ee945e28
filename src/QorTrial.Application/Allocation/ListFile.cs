using System.Globalization;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Allocation;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;
using QorTrial.Tables;
using QorTrial.Tables.Values;

namespace QorTrial.Application.Allocation;

/// <summary>
/// Reads an allocation list: <c>arm</c>, and a column for each stratum. Rows are used from the top, and other columns,
/// such as a block's number, are left alone.
/// </summary>
internal static class ListFile
{
    public const int MostBytes = 16 << 20;
    public const int MostRows = 200_000;

    public static TableReader Open(Stream file, TableOptions options, Protocol protocol) =>
        new(
            file,
            options,
            new TableLimits(MostBytes, MostRows + 1, UnpackedBytes: 256 << 20),
            ["arm", .. protocol.Randomisation!.Strata.Select(factor => factor.Name)]
        );

    /// <summary>Null, with faults in the table, unless every row has an arm and a level of each factor.</summary>
    public static List<ListedStratum>? Read(TableReader table, Study study)
    {
        var protocol = study.Latest;
        var arms = Column.Of(table, "arm", "Arm", [.. study.Arms.Select(arm => new Option(arm.Id, arm.Label))]);
        var factors = protocol.Randomisation!.Strata.Select(factor => ColumnOf(table, protocol, factor)).ToList();
        if (arms is null || factors.Contains(null))
        {
            return null;
        }

        var strata = new OrderedDictionary<string, (Dictionary<string, string> Levels, List<string> Arms)>();
        while (table.Read())
        {
            var (arm, levels) = (arms.Read(), factors.ToDictionary(factor => factor!.Name, factor => factor!.Read()));
            var key = Entrant.KeyOf(levels);
            strata.TryAdd(key, (levels, []));
            strata[key].Arms.Add(arm);
        }

        if (strata.Count == 0 && table.Faults.Count == 0)
        {
            table.Faults.Add(null, null, "The list has no rows below its header.");
        }

        return table.Faults.Count > 0
            ? null
            : [.. strata.Values.Select(rows => new ListedStratum(rows.Levels, rows.Arms))];
    }

    private static Column? ColumnOf(TableReader table, Protocol protocol, Factor factor) =>
        Column.Of(table, factor.Name, factor.LabelIn(protocol), factor.LevelsIn(protocol), text => factor.Cuts.Count > 0
                ? BandOf(factor, protocol.FindField(factor.Name)!, text)
            : factor.Name != Factor.Site
            && protocol.FindField(factor.Name)!.Type == FieldType.Boolean
            && Cells.YesNoOf(text) is { } flag
                ? (flag ? "true" : "false")
            : null);

    /// <summary>
    /// The other ways in which people write a band. A bare number is not one of them: programs write 1 and 2 for the
    /// first and the second band, and both would be read as ages under 65.
    /// </summary>
    private static string? BandOf(Factor factor, Field field, string text)
    {
        static string Show(decimal number) => number.ToString(CultureInfo.InvariantCulture);
        IEnumerable<string> Spellings(decimal? from, decimal? below)
        {
            var last = field.Type == FieldType.Integer && below is { } cut ? Show(decimal.Ceiling(cut) - 1) : null;
            return (from, below) switch
            {
                ({ } low, null) => [$"≥{Show(low)}", $"{Show(low)}+"],
                ({ } low, { } high) =>
                [
                    $"{Show(low)}-<{Show(high)}",
                    $"[{Show(low)},{Show(high)})",
                    $"{Show(low)}-{last}",
                ],
                _ => last is null ? [] : [$"<={last}", $"≤{last}"],
            };
        }

        var key = OptionLabels.KeyOf(text);
        decimal?[] edges = [null, .. factor.Cuts.Cast<decimal?>(), null];
        return edges
            .Zip(edges.Skip(1))
            .Where(band => Spellings(band.First, band.Second).Contains(key))
            .Select(band => factor.BandOf(band.First ?? decimal.MinValue))
            .FirstOrDefault();
    }

    /// <summary>A column whose every cell names one of some options, by its code or its label.</summary>
    private sealed class Column(
        TableReader table,
        int position,
        string name,
        List<Option> options,
        Func<string, string?>? otherwise
    )
    {
        private readonly OptionNames names = new(
            new Item(name, name, FieldType.Choice, Limits.None) { Options = options },
            []
        );

        public string Name => name;

        public static Column? Of(
            TableReader table,
            string name,
            string label,
            List<Option> options,
            Func<string, string?>? otherwise = null
        ) => table.Require(name, label) is { } position ? new(table, position, name, options, otherwise) : null;

        /// <summary>The option's code, or an empty text after recording a fault.</summary>
        public string Read()
        {
            // In an SPSS or Stata file, a number's label says more than the number does.
            var text = table.Shown(position).ToString();
            if ((Find(text) ?? Find(table[position].ToString())) is { } code)
            {
                return code;
            }

            var known = string.Join(", ", options.Take(40).Select(option => Quote.Of(option.Code)));
            table.Fault(position, $"Expected one of {known}, not {(text.Length == 0 ? "a blank" : Quote.Of(text))}.");
            return "";
        }

        private string? Find(string text) =>
            text.Length == 0 ? null : (names.ByCode(text) ?? names.ByLabel(text))?.Code ?? otherwise?.Invoke(text);
    }
}
