using QorTrial.Application.Views;

namespace QorTrial.Trial.Views;

/// <summary>
/// Conditions on a list's rows, each stated twice: in SQL for the projection's table, and as a predicate for a replay
/// of the past. The SQL is always ours; users' values go in as parameters.
/// </summary>
internal sealed class RowFilter<TItem>
{
    private readonly List<(string Sql, Func<Row<TItem>, bool> Holds)> conditions = [];

    public List<object> Values { get; } = [];

    public bool NewestFirst { get; init; }

    public string Sql => string.Join(" and ", conditions.Select(condition => $"({condition.Sql})"));

    public bool Admits(Row<TItem> row) => conditions.TrueForAll(condition => condition.Holds(row));

    public RowFilter<TItem> Where(string sql, Func<Row<TItem>, bool> holds, params object[] values)
    {
        conditions.Add((sql, holds));
        Values.AddRange(values);
        return this;
    }

    /// <summary>No condition when the value is null.</summary>
    public RowFilter<TItem> WhereGiven(string sql, Func<Row<TItem>, bool> holds, string? value) =>
        value is null ? this : Where(sql, holds, value);

    public RowFilter<TItem> WhereState(string? state) => WhereGiven("state = ?", row => row.State == state, state);

    /// <param name="member">The name in JSON of what <paramref name="valueOf"/> reads.</param>
    public RowFilter<TItem> WhereItem(string member, Func<TItem, string?> valueOf, string? value) =>
        WhereGiven($"data -> 'item' ->> '{member}' = ?", row => valueOf(row.Item) == value, value);
}
