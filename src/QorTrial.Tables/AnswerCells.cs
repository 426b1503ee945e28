using QorTrial.Application.Tables;
using QorTrial.Application.Wording;
using QorTrial.Domain.Instruments;

namespace QorTrial.Tables;

/// <summary>Turns the cells of a reader's current row into answers that an instrument allows.</summary>
internal sealed class AnswerCells
{
    private readonly AnswerColumn?[] items;

    /// <param name="columns">By item; -1 where there is no column.</param>
    /// <param name="wordings">Their option labels may stand in place of codes.</param>
    public AnswerCells(
        TableReader table,
        Instrument instrument,
        int[] columns,
        ColumnMap map,
        IReadOnlyList<FormWording>? wordings
    )
    {
        var labels = wordings is { Count: > 0 } ? new OptionLabels(wordings) : null;
        items =
        [
            .. instrument.Items.Zip(columns, (item, column) =>
                column < 0 ? null : new AnswerColumn(table, column, instrument, item, map, labels)
            ),
        ];
    }

    /// <summary>A bad cell is recorded in the table's faults, and left blank.</summary>
    /// <param name="answers">Receives one for each of the instrument's items, in their order; null is a blank.</param>
    public void Read(Span<decimal?> answers)
    {
        for (var position = 0; position < items.Length; position++)
        {
            answers[position] = items[position]?.Read();
        }
    }
}
