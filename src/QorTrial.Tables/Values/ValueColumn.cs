using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;

namespace QorTrial.Tables.Values;

/// <summary>The one column of a field, or of a form's item, of any type.</summary>
internal sealed class ValueColumn : IValueSource
{
    private readonly TableReader table;
    private readonly int column;
    private readonly Item item;
    private readonly OptionCells? options;

    /// <inheritdoc cref="OptionNames(Item, IEnumerable{Option}, Func{Option, Option}?)" path="/param"/>
    public ValueColumn(
        TableReader table,
        int column,
        Item item,
        IEnumerable<Option> translated,
        Func<Option, Option>? written = null
    )
    {
        (this.table, this.column, this.item) = (table, column, item);
        options = item.Options.Count > 0 ? new(table, column, item, new(item, translated, written)) : null;
        if (item.IsIdentifying)
        {
            table.Conceal(column, DiscreetFault(item));
        }
    }

    /// <summary>Says what an identifying item takes, without saying what it was given.</summary>
    public static string DiscreetFault(Item item) =>
        "Expected "
        + item.Type switch
        {
            FieldType.Integer => "a whole number",
            FieldType.Number => "a number",
            FieldType.Boolean => "yes or no",
            FieldType.Choice or FieldType.Choices => "the code or the label of an option",
            FieldType.Date => "a date such as 2026-03-04",
            FieldType.Time => "a time of day such as 09:30",
            FieldType.DateTime => "a date and time such as 2026-03-04 09:30",
            _ => item.Shape?.Expected
                ?? $"{(item.IsOneLine ? "one line" : "a text")} of at most {item.LongestText:N0} characters",
        }
        + (item.Limits == Limits.None ? "" : $", {item.Limits.Describe(item.Unit)}")
        + ". The item is identifying, so its cell is not quoted."
        + item.Type switch
        {
            FieldType.Date or FieldType.DateTime => " If day and month could change places, set the option 'dates'.",
            FieldType.Number => " If the decimal mark is in doubt, set the option 'decimal'.",
            _ => "",
        };

    public CellValue Read()
    {
        if (table[column].IsEmpty)
        {
            return default;
        }

        // An option stays one though a reason has the same code, since the option says no less.
        var isCode = table.IsMissing(column);
        if ((!isCode || table.MissingReasonOf(column) is not null) && Chosen() is { } chosen)
        {
            return new(chosen);
        }

        if (isCode || (!item.IsFreeText && table.Options.Missing.StandardReasonOf(table[column]) is not null))
        {
            return new(null, table.MissingReasonOf(column));
        }

        return CodeBesideLabel() ?? new(Checked(item.Tidy(IsBlank() ? null : ReadTyped())));
    }

    private static FieldValue? TextOf(string? text) => text is null ? null : FieldValue.Of(text);

    private FieldValue? Chosen() =>
        item.Type == FieldType.Choice ? TextOf(options?.Find()?.Code)
        : options?.FindAll() is { } ticked ? item.Tidy(FieldValue.OfCodes(ticked.Select(option => option.Code)))
        : null;

    /// <summary>An export with labels has a missing-value code as <c>Unknown (UNK)</c>.</summary>
    private CellValue? CodeBesideLabel()
    {
        var (text, codes) = (table[column].ToString(), table.Options.Missing);
        if (
            item.IsFreeText
            || !text.EndsWith(')')
            || text.LastIndexOf(" (", StringComparison.Ordinal) is not (> 0 and var start)
        )
        {
            return null;
        }

        var code = text[(start + 2)..^1];
        return codes.Has(code, out var reason) || (reason = codes.StandardReasonOf(code)) is not null
            ? new(null, reason)
            : null;
    }

    /// <summary>
    /// In a text, NA may be someone's initials. It is a blank only in a form's file that has it for every blank, where
    /// it would otherwise make each empty form look filled.
    /// </summary>
    private bool IsBlank()
    {
        if (!Cells.SaysBlank(table[column]) || !item.IsFreeText)
        {
            return Cells.SaysBlank(table[column]);
        }

        var word = table[column].ToString();
        if (!table.Options.Missing.TakesStandard || !table.Scan.WritesBlanksAs(word))
        {
            return false;
        }

        table.Notice($"The file has {word} and no empty cell, so {word} was read as a blank in texts too.");
        return true;
    }

    private FieldValue? ReadTyped()
    {
        if (options is not null)
        {
            table.Fault(column, options.Fault(isList: item.Type == FieldType.Choices));
            return null;
        }

        return item.Type switch
        {
            FieldType.Boolean => table.YesNo(column) is { } flag ? FieldValue.Of(flag) : null,
            FieldType.Integer or FieldType.Number => table.Number(column) is { } number
                ? FieldValue.Of(decimal.IsInteger(number) ? decimal.Truncate(number) : number)
                : null,
            FieldType.Date => TextOf(item.IsPartial ? TimeCells.PartialDate(table, column) : table.Date(column)?.Iso()),
            FieldType.Time => TextOf(TimeCells.Time(table, column)),
            FieldType.DateTime => TextOf(TimeCells.DateAndTime(table, column)),
            _ => TextOf(table.Text(column)),
        };
    }

    /// <summary>A limit of <c>today</c> is left to the decision, which knows the form's date.</summary>
    private FieldValue? Checked(FieldValue? value)
    {
        if (value is not null && item.FaultOf(value, today: null) is { } fault)
        {
            table.Fault(column, fault + Cells.MissingCodeHint(table[column]));
            return null;
        }

        if (value?.Number is { } number)
        {
            table.Warnings.Watch(column, number);
        }

        return value;
    }
}
