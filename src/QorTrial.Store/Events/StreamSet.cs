using JasperFx.Events;
using QorTrial.Store.Database;

namespace QorTrial.Store.Events;

/// <summary>Some streams, chosen by their names.</summary>
internal sealed class StreamSet
{
    private readonly Func<SqlConditions, string, SqlConditions> addTo;

    private StreamSet(Func<SqlConditions, string, SqlConditions> addTo) => this.addTo = addTo;

    public static StreamSet Named(string[] streams) =>
        new((where, column) => where.Add(names => $"{column} = any({names})", streams));

    /// <summary>That stream, and all whose names continue its name after a slash.</summary>
    public static StreamSet Under(string stream) =>
        new(
            (where, column) => where.Add(root => $"({column} = {root} or starts_with({column}, {root} || '/'))", stream)
        );

    /// <summary>
    /// All whose names start in none of these ways, but for the one in which Marten fills the gaps in the sequence.
    /// </summary>
    public static StreamSet Outside(params string[] prefixes) =>
        new(
            (where, column) =>
                prefixes
                    .Aggregate(where, (all, prefix) => all.Add(start => $"not starts_with({column}, {start})", prefix))
                    .Add(gaps => $"{column} <> {gaps}", Tombstone.StreamKey)
        );

    /// <summary>As <see cref="Under"/>, and one more stream.</summary>
    public static StreamSet UnderAnd(string stream, string other) =>
        new(
            (where, column) =>
                where.Add(
                    root => $"({column} in ({root}, {where.Parameter(other)}) or starts_with({column}, {root} || '/'))",
                    stream
                )
        );

    /// <summary>That stream, and all whose names match the pattern of SQL's <c>like</c>.</summary>
    public static StreamSet NamedOrLike(string stream, string pattern) =>
        new(
            (where, column) =>
                where.Add(
                    name =>
                        $"{column} = any(array(select id from mt_streams where id = {name} or id "
                        + $"like {where.Parameter(pattern)}))",
                    stream
                )
        );

    /// <summary>A where clause that holds where the column names one of these streams.</summary>
    public SqlConditions Where(string column = "e.stream_id") => addTo(new(), column);
}
