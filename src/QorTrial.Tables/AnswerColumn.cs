using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;

namespace QorTrial.Tables;

/// <summary>One item's column. A cell holds a code, an option's label, or something that means no answer.</summary>
/// <param name="labels">Null if no wording is loaded.</param>
internal sealed class AnswerColumn(
    TableReader table,
    int column,
    Instrument instrument,
    Item item,
    ColumnMap map,
    OptionLabels? labels
)
{
    private readonly ColumnRule rule = map.RuleOf(item);

    /// <summary>
    /// Nearly every cell is a single digit, so the answer for each digit is worked out once and then reused.
    /// </summary>
    private readonly decimal?[] byDigit = new decimal?[10];

    /// <summary>A check box's answer also depends on the boxes beside it.</summary>
    private readonly bool standsAlone = table.MissingBoxesOf(column).Length == 0;

    /// <summary>Null for a blank, and also, after recording a fault, for what the item does not allow.</summary>
    public decimal? Read() =>
        table[column] switch
        {
            [] => null,
            [>= '0' and <= '9' and var digit] when standsAlone => byDigit[digit - '0'] ??= AnswerOf(table[column]),
            var text => AnswerOf(text),
        };

    private decimal? AnswerOf(ReadOnlySpan<char> text)
    {
        if (table.IsMissing(column))
        {
            if (!item.IsNumber && table.Options.Missing.Has(text) && CodeOf(text) is not null)
            {
                table.Warn(
                    $"{Quote.Of(text.ToString())} is both a missing-value code and the code of an option of "
                        + $"{instrument.Id}. It was read as blank."
                );
            }

            return null;
        }

        if (map.MeansBlank(text))
        {
            return null;
        }

        var wantsLabel = table.Options.Values == ValueKind.Labels && !item.IsNumber;
        if (!wantsLabel && TextCodeOf(text) is { } code)
        {
            return Doubting(code);
        }

        if (labels is not null && NumberText.Parse(text, '.') is null && labels.Find(item, text) is { } codes)
        {
            return OnlyOf(codes);
        }

        if (
            text.Equals("N/A", StringComparison.OrdinalIgnoreCase)
            && item.Codes.Where(known => item.ValueOf(known) is null).ToList() is [var inapplicable, ..]
        )
        {
            return Refuse(
                "'N/A' may be a blank or the option \"not applicable\", which score differently. "
                    + $"Leave the cell empty, or give the option's code, {inapplicable}."
            );
        }

        return table.Options.Missing.StandardReasonOf(text) is not null ? null
            : wantsLabel ? ReadLabel()
            : ReadNumber();
    }

    private decimal? ReadNumber()
    {
        var expected =
            labels is not null ? "a code or an option's label"
            : !item.IsNumber ? "a code (labels can be read only with the instrument's wording)"
            : "a number";
        var faults = table.Faults.Count;
        if (table.Number(column, expected) is not { } given || table.Faults.Count > faults || map.MeansBlank(given))
        {
            return null;
        }

        if (rule.AnswerOf(item, given) is not { } answer)
        {
            return Refuse(WhyNot(given));
        }

        if (item.IsNumber)
        {
            table.Warnings.Watch(column, given);
        }

        return Doubting(answer);
    }

    private decimal? ReadLabel() =>
        table.IsBlank(column) || (NumberText.ParseWithEitherMark(table[column]) is { } number && map.MeansBlank(number))
            ? null
        : CodesByLabel() is { } codes ? OnlyOf(codes)
        : Refuse(
            $"The option 'values' says that the file has labels, and {Quote.Of(table.Shown(column).ToString())} is "
                + (
                    labels is null
                        ? "none: labels can be read only with the instrument's wording."
                        : $"no label of {item.Id}."
                )
        );

    /// <summary>
    /// The codes that the cell would stand for as a label; null if it is none. A label names its option whatever number
    /// the form gave it, so the map is not applied.
    /// </summary>
    private List<decimal>? CodesByLabel()
    {
        var own = table.LabelOf(column);
        if (item.IsNumber || (labels is null && own is null))
        {
            return null;
        }

        // R stores a factor with the levels 0 to 3 as the numbers 1 to 4, and keeps the real codes as their labels.
        var text = own ?? table[column];
        var number = NumberText.ParseWithEitherMark(text);
        return (number is null ? labels?.Find(item, text) : labels?.Find(item, number.Value))
            ?? (own is not null && CodeOf(own) is { } code ? [code] : null);
    }

    private decimal? CodeOf(ReadOnlySpan<char> text) =>
        TextCodeOf(text) ?? (NumberText.ParseWithEitherMark(text) is { } number ? rule.AnswerOf(item, number) : null);

    /// <summary>
    /// The exact text wins, since REDCap can have both a and A. Next come another case or another spelling.
    /// </summary>
    private int? TextCodeOf(ReadOnlySpan<char> cell)
    {
        if (item.TextCodes.Count == 0)
        {
            return null;
        }

        var (text, number) = (cell.ToString(), NumberText.ParseWithEitherMark(cell));
        bool IsLike(string known) =>
            known.Equals(text, StringComparison.OrdinalIgnoreCase)
            || (number is { } given && !item.Allows(given) && NumberText.Parse(known, '.') == given);
        return item.TextCodes.TryGetValue(text, out var code) ? code
            : item.TextCodes.Where(known => IsLike(known.Key)).ToList() is [var only] ? only.Value
            : null;
    }

    /// <summary>Warns if the cell could as well be the label of another option.</summary>
    private decimal Doubting(decimal answer)
    {
        if (table.Options.Values is null && CodesByLabel() is [var other, ..] codes && !codes.Contains(answer))
        {
            table.Warnings.HasTwoReadings(column, answer, other);
        }

        return answer;
    }

    private decimal? OnlyOf(List<decimal> codes) =>
        codes.Count == 1
            ? codes[0]
            : Refuse(
                $"{Quote.Of(table.Shown(column).ToString())} is the label of codes "
                    + $"{string.Join(" and ", codes)}. Give the code."
            );

    private string WhyNot(decimal given)
    {
        var answer = Math.Abs(given) < int.MaxValue ? given + rule.Shift : given;
        var cause =
            rule.Shift != 0 ? $"The cell has {given}, and the map shifts it by {rule.Shift}."
            : CodesByLabel() is [var labelled, ..]
                ? $"By its label it would be {labelled}. If the file has labels, set the option 'values' to labels."
            : !item.IsNumber && !decimal.IsInteger(answer) ? "An average or an imputed value is not an answer."
            : !item.IsNumber && answer == item.Max + 1
                ? $"If the file counts its options from {item.Min + 1}, use a map with 'shift: -1'."
            : !item.IsNumber && answer == item.Min - 1
                ? $"If the file counts its options from {item.Min - 1}, use a map with 'shift: 1'."
            : answer is < 0 or 7 or 8 or 9 || NumberSpread.IsCustomaryCode(answer)
                ? $"If {answer} stands for no answer, name it in the option 'missing', "
                    + $"or use a map with 'blank: [{answer}]'."
            : "It may be a typing slip, or a column of scores rather than answers.";
        return $"{instrument.FaultOf(item, answer)} {cause}";
    }

    private decimal? Refuse(string cause)
    {
        table.Fault(column, cause);
        return null;
    }
}
