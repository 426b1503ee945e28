using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Tables;

namespace QorTrial.Application.Wording;

/// <summary>
/// Reads a table of <c>item, code, text</c>. A row with no code is the question; options stand in display order.
/// </summary>
public static class WordingFile
{
    public static TableReader Open(Stream file, TableOptions options) =>
        new(file, options, TableLimits.Upload with { Rows = 50_000, UnpackedBytes = 32 << 20 }, "item", "code", "text");

    /// <summary>Null, with faults in the table, unless every item and every option has its words.</summary>
    public static FormWording? Read(TableReader table, Instrument instrument)
    {
        if (
            (table.Require("item"), table.Require("code"), table.Require("text"))
            is not
            ({ } itemColumn, { } codeColumn, { } textColumn)
        )
        {
            return null;
        }

        var names = new ItemNames(instrument, null);
        var lines = instrument.Items.Select(_ => new List<Line>()).ToArray();
        while (table.Read())
        {
            var (name, faults) = (table[itemColumn].ToString(), table.Faults.Count);
            var (code, text) = (table.Number(codeColumn), table.Text(textColumn));
            if ((names.Match(name) ?? names.Match("item" + name)) is not var (position, _))
            {
                table.Fault(
                    itemColumn,
                    $"{instrument.Id} has no item {Quote.Of(name)}. "
                        + $"Its items run from {instrument.Items[0].Id} to {instrument.Items[^1].Id}."
                );
            }
            else if (table.Faults.Count == faults)
            {
                Add(
                    table,
                    instrument,
                    position,
                    lines[position],
                    new(table.Row, code, text ?? ""),
                    (codeColumn, textColumn)
                );
            }
        }

        if (table.Faults.EndedReading)
        {
            return null;
        }

        foreach (var (item, given) in instrument.Items.Zip(lines))
        {
            RequireAll(table.Faults, item, given);
        }

        return table.Faults.Count > 0
            ? null
            : new([
                .. instrument.Items.Zip(lines, (item, given) =>
                    new ItemWording(
                        item.Id,
                        given.Single(line => line.Code is null).Text,
                        [
                            .. given
                                .Where(line => line.Code is not null)
                                .Select(line => new OptionWording(line.Code!.Value, line.Text)),
                        ]
                    )
                ),
            ]);
    }

    private static void Add(
        TableReader table,
        Instrument instrument,
        int position,
        List<Line> given,
        Line line,
        (int Code, int Text) columns
    )
    {
        var item = instrument.Items[position];
        if (line.Code is { } code && instrument.FaultOf(item, code) is { } fault)
        {
            table.Fault(columns.Code, fault);
        }
        else if (given.Find(other => other.Code == line.Code) is { } first)
        {
            table.Fault(
                columns.Code,
                $"{(line.Code is null ? "The question" : $"Option {line.Code}")} of {item.Id} is already "
                    + $"given in row {first.Row}."
            );
        }
        else
        {
            given.Add(line);
            if (line.Text.Length is 0 or > FreeText.MaxLength)
            {
                table.Fault(columns.Text, $"Expected a text of 1 to {FreeText.MaxLength:N0} characters.");
            }
        }
    }

    private static void RequireAll(TableFaults faults, Item item, List<Line> given)
    {
        if (given.Count == 0)
        {
            faults.Add(null, null, $"The item {item.Id} is missing.");
            return;
        }

        if (given.TrueForAll(line => line.Code is not null))
        {
            faults.Add(given[0].Row, null, $"{item.Id} has no question. That is a row with no code.");
        }

        if (item.Codes.Where(code => given.TrueForAll(line => line.Code != code)).ToList() is { Count: > 0 } missing)
        {
            faults.Add(
                given[0].Row,
                null,
                $"{item.Id} has no row for the option{(missing.Count > 1 ? "s" : "")} {string.Join(", ", missing)}."
            );
        }
    }

    private sealed record Line(int Row, decimal? Code, string Text);
}
