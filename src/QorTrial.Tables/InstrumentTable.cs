using QorTrial.Application.Wording;
using QorTrial.Domain.Instruments;
using QorTrial.Tables;

namespace QorTrial.Application.Tables;

/// <summary>
/// A table with one form a row: it finds the items' columns, and turns their cells into answers that the instrument
/// allows.
/// </summary>
public sealed class InstrumentTable : IDisposable
{
    private readonly AnswerCells cells;

    /// <param name="file">As for <see cref="TableReader"/>.</param>
    /// <param name="wordings">Their option labels may stand in place of codes.</param>
    public InstrumentTable(
        Stream file,
        TableOptions options,
        TableLimits limits,
        Instrument instrument,
        ColumnMap? map = null,
        IReadOnlyList<FormWording>? wordings = null
    )
    {
        (Instrument, Map) = (instrument, map ?? ColumnMap.None);
        var names = new ItemNames(instrument, Map.Prefix);
        var mapped = instrument
            .Items.Select(item => Map.RuleOf(item).Column)
            .OfType<string>()
            .Select(TableReader.KeyOf)
            .ToHashSet();
        Table = new(file, options, limits, name =>
            names.Match(name) is not null || mapped.Contains(TableReader.KeyOf(name))
        );
        var columns = ItemColumns.Match(Table, instrument, Map);
        cells = new(Table, instrument, columns, Map, wordings);
        OtherColumns =
        [
            .. Enumerable
                .Range(0, Table.Header.Count)
                .Where(column => !columns.Contains(column) && !Table.IsEmptyColumn(column)),
        ];
    }

    /// <summary>
    /// For the other columns, and the faults. If it has faults before the first row, the items were not all found.
    /// </summary>
    public TableReader Table { get; }

    public Instrument Instrument { get; }

    public ColumnMap Map { get; }

    /// <summary>The columns that are no item's, less those that are wholly empty.</summary>
    public IReadOnlyList<int> OtherColumns { get; }

    /// <summary>Moves to the next row. A bad cell is recorded in the table's faults, and left blank.</summary>
    /// <param name="answers">Receives one for each of the instrument's items, in their order; null is a blank.</param>
    public bool Read(Span<decimal?> answers)
    {
        if (!Table.Read())
        {
            return false;
        }

        cells.Read(answers);
        return true;
    }

    public void Dispose() => Table.Dispose();
}
