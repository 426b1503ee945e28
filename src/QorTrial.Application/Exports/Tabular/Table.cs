using QorTrial.Application.Exports.Source;

namespace QorTrial.Application.Exports.Tabular;

/// <param name="Meaning">For the codebook. Null for items and scales, which it describes by instrument.</param>
internal sealed record Column(string Name, string? Meaning = null);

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

    public IAsyncEnumerable<Cell[]> RowsAsync(ExportSource source) => source.ParticipantsAsync().SelectMany(rowsOf);

    private static List<Column> Apart(IEnumerable<Column> columns)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. columns.Select(column =>
                column with
                {
                    Name = Enumerable
                        .InfiniteSequence(2, 1)
                        .Select(number => $"{column.Name}_{number}")
                        .Prepend(column.Name)
                        .First(taken.Add),
                }
            ),
        ];
    }
}
