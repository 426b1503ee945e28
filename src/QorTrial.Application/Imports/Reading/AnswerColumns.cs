using QorTrial.Application.Imports.Rows;
using QorTrial.Domain.Instruments;
using QorTrial.Tables;

namespace QorTrial.Application.Imports.Reading;

/// <summary>The columns of one questionnaire or form.</summary>
internal interface IItemColumns
{
    Instrument Instrument { get; }

    /// <summary>All that it reads.</summary>
    IEnumerable<int> Columns { get; }

    /// <summary>From the current row. A bad cell is recorded in the table's faults, and gives a blank.</summary>
    IRowContent Read();
}

/// <summary>The columns of a questionnaire's items, and of the reasons why they are blank.</summary>
internal sealed class AnswerColumns : IItemColumns
{
    private readonly ImportTable table;
    private readonly int[] columns;
    private readonly AnswerCells cells;
    private readonly ReasonColumns reasons;
    private readonly bool hasCodes;

    /// <summary>Filled anew for each row.</summary>
    private readonly decimal?[] answers;

    /// <param name="columns">By item; -1 where there is no column.</param>
    public AnswerColumns(ImportTable table, WordedInstrument worded, int[] columns, ColumnMap map)
    {
        (this.table, this.columns, Instrument) = (table, columns, worded.Instrument);
        (cells, answers) = (new(table.Reader, Instrument, columns, map, worded.Wordings), new decimal?[columns.Length]);
        (reasons, hasCodes) = (new(table, Instrument), table.Reader.Options.Missing.HasReasons);
    }

    public Instrument Instrument { get; }

    public IEnumerable<int> Columns => columns;

    /// <summary>Of the row that was last read, in the order of the items; null is a blank.</summary>
    public IReadOnlyList<decimal?> Answers => answers;

    public IRowContent Read()
    {
        cells.Read(answers);
        List<(string, string)>? missing = null;
        for (var position = 0; hasCodes && position < answers.Length; position++)
        {
            if (
                answers[position] is null
                && columns[position] >= 0
                && table.Reader.MissingReasonOf(columns[position]) is { } reason
            )
            {
                (missing ??= []).Add((Instrument.Items[position].Id, reason));
            }
        }

        foreach (var (item, reason) in reasons.Items.Count > 0 ? reasons.Read(IsAnswered) : [])
        {
            (missing ??= []).Add((item.Id, reason));
        }

        return new PackedAnswers(Instrument.Items, answers, missing, reasons.Items);
    }

    private bool IsAnswered(Item item) => answers[Instrument.PositionOf(item.Id)] is not null;
}
