namespace QorTrial.Application.Imports.Files;

/// <summary>Notices about rows. Each is told once, with the first rows that it concerns.</summary>
internal sealed class Remarks
{
    private const int RowsNamed = 10;

    private readonly Dictionary<string, HashSet<int>> rows = [];

    public void Add(int row, string remark) =>
        (rows.TryGetValue(remark, out var known) ? known : rows[remark] = []).Add(row);

    public IEnumerable<string> Told() =>
        rows.OrderBy(remark => remark.Value.Min())
            .ThenBy(remark => remark.Key, StringComparer.Ordinal)
            .Select(remark =>
            {
                var (named, more) = (
                    string.Join(", ", remark.Value.Order().Take(RowsNamed)),
                    remark.Value.Count - RowsNamed
                );
                return $"{(remark.Value.Count == 1 ? "Row" : "Rows")} {named}{(more > 0 ? $" and {more:N0} more" : "")}: {remark.Key}";
            });
}
