using QorTrial.Application.Exports.Source;
using QorTrial.Domain.Forms;

namespace QorTrial.Application.Exports.Tabular;

/// <param name="Meaning">For the codebook. Null for items and scales, which it describes by instrument.</param>
internal sealed record Column(string Name, string? Meaning = null)
{
    /// <summary>As the codebook of <c>forms.zip</c> names it.</summary>
    public string Type { get; init; } = "text";

    /// <summary>The item whose values it has, if any.</summary>
    public ExportedItem? Item { get; init; }

    /// <summary>True if it has the reason why the item is blank, and not its value.</summary>
    public bool IsReason { get; init; }

    /// <summary>The option of a <c>choices</c> item that it stands for, if any.</summary>
    public Option? Box { get; init; }

    /// <summary>The codes of a column that is no item's, such as the arm's.</summary>
    public IReadOnlyList<Option> Options { get; init; } = [];
}

/// <summary>A table that a CSV file and a sheet both show.</summary>
internal sealed class Table(
    string name,
    IEnumerable<Column> columns,
    Func<ExportedParticipant, IEnumerable<Cell[]>> rowsOf
)
{
    public string Name => name;

    /// <summary>A protocol may call a field <c>site</c>. A name that is taken gets a number: <c>site_2</c>.</summary>
    public IReadOnlyList<Column> Columns { get; } = Apart(columns);

    /// <summary>A row holds only until the next is asked for.</summary>
    public IAsyncEnumerable<Cell[]> RowsAsync(ExportSource source) => source.ParticipantsAsync().SelectMany(rowsOf);

    private static List<Column> Apart(IEnumerable<Column> columns)
    {
        var names = new FreeNames();
        return [.. columns.Select(column => column with { Name = names.Take(column.Name) })];
    }
}
