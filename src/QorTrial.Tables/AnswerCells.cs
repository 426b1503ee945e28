using QorTrial.Application.Tables;
using QorTrial.Application.Wording;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;

namespace QorTrial.Tables;

/// <summary>Turns the cells of a reader's current row into answers that an instrument allows.</summary>
/// <param name="columns">By item; -1 where there is no column.</param>
/// <param name="wordings">Their option labels may stand in place of codes.</param>
internal sealed class AnswerCells(
    TableReader table,
    Instrument instrument,
    int[] columns,
    ColumnMap map,
    IReadOnlyList<FormWording>? wordings
)
{
    private readonly ItemColumn[] items =
    [
        .. instrument.Items.Select((item, position) => new ItemColumn(item, columns[position], map)),
    ];
    private readonly OptionLabels? labels = wordings is { Count: > 0 } ? new(wordings) : null;

    /// <summary>A bad cell is recorded in the table's faults, and left blank.</summary>
    /// <param name="answers">Receives one for each of the instrument's items, in their order; null is a blank.</param>
    public void Read(Span<decimal?> answers)
    {
        for (var position = 0; position < items.Length; position++)
        {
            var item = items[position];
            var text = item.Column < 0 ? [] : table[item.Column];
            answers[position] =
                text.IsEmpty ? null
                : text is [>= '0' and <= '9' and var digit] && item.ByDigit[digit - '0'] is { } known ? known
                : AnswerOf(item);
        }
    }

    private decimal? AnswerOf(ItemColumn source)
    {
        var (item, column, faults) = (source.Item, source.Column, table.Faults.Count);
        var text = table[column];
        if (map.MeansBlank(text))
        {
            return null;
        }

        if (
            labels is not null
            && NumberText.Parse(text, '.') is null
            && labels.Find(item, text) is { Count: > 0 } codes
        )
        {
            // A label names the option whatever number the form gave it, so the map of codes is not applied to labels.
            return codes.Count == 1
                ? codes[0]
                : Refuse(
                    column,
                    $"{Quote.Of(text.ToString())} is the label of codes {string.Join(" and ", codes)}. Give the code."
                );
        }

        if (
            text.Equals("N/A", StringComparison.OrdinalIgnoreCase)
            && item.Codes.Where(code => item.ValueOf(code) is null).ToList() is [var inapplicable, ..]
        )
        {
            return Refuse(
                column,
                "'N/A' may be a blank or the option \"not applicable\", which score differently. "
                    + $"Leave the cell empty, or give the option's code, {inapplicable}."
            );
        }

        var expected =
            labels is not null ? "a code or an option's label"
            : item.Codes.Count > 0 ? "a code (labels can be read only with the instrument's wording)"
            : "a number";
        if (table.Number(column, expected) is not { } given || table.Faults.Count > faults || map.MeansBlank(given))
        {
            return null;
        }

        return source.Rule.AnswerOf(item, given) ?? Refuse(column, WhyNot(item, source.Rule, given));
    }

    private string WhyNot(Item item, ColumnRule rule, decimal given)
    {
        var answer = Math.Abs(given) < int.MaxValue ? given + rule.Shift : given;
        var cause =
            rule.Shift != 0 ? $"The cell has {given}, and the map shifts it by {rule.Shift}."
            : item.Codes.Count > 0 && !decimal.IsInteger(answer) ? "An average or an imputed value is not an answer."
            : item.Codes.Count > 0 && answer == item.Max + 1
                ? $"If the file counts its options from {item.Min + 1}, use a map with 'shift: -1'."
            : item.Codes.Count > 0 && answer == item.Min - 1
                ? $"If the file counts its options from {item.Min - 1}, use a map with 'shift: 1'."
            : answer is < 0 or 7 or 8 or 9 or 77 or 88 or 98 or 99 or 777 or 888 or 999 or 9999
                ? $"If {answer} stands for no answer, use a map with 'blank: [{answer}]'."
            : "It may be a typing slip, or a column of scores rather than answers.";
        return $"{instrument.FaultOf(item, answer)} {cause}";
    }

    private decimal? Refuse(int column, string cause)
    {
        table.Fault(column, cause);
        return null;
    }

    private sealed class ItemColumn
    {
        public ItemColumn(Item item, int column, ColumnMap map)
        {
            (Item, Column, Rule) = (item, column, map.RuleOf(item));
            for (var digit = 0; digit < ByDigit.Length; digit++)
            {
                ByDigit[digit] = map.MeansBlank(digit) ? null : Rule.AnswerOf(item, digit);
            }
        }

        public Item Item { get; }

        public int Column { get; }

        public ColumnRule Rule { get; }

        /// <summary>
        /// Nearly every cell is a single digit, so the answer for each digit is worked out once and then reused.
        /// </summary>
        public decimal?[] ByDigit { get; } = new decimal?[10];
    }
}
