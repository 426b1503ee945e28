using System.Text.Json;
using Marten;
using QorTrial.Application.Storage;
using QorTrial.Store.Database;

namespace QorTrial.Store.Projections;

/// <summary>
/// What one batch of events changes in one of Marten's document tables, written in two statements however many rows
/// there are.
/// </summary>
/// <param name="columns">The members of a document that have a column of the same name.</param>
internal sealed class TableChanges(DocumentTable table, params string[] columns)
{
    private readonly Dictionary<string, object> stored = [];
    private readonly List<string> deleted = [];

    public void Store(string id, object document) => stored[id] = document;

    public void Delete(string id) => deleted.Add(id);

    public void QueueIn(IDocumentOperations operations)
    {
        string Each(Func<string, string> sql) => string.Concat(columns.Select(column => $", {sql(column)}"));

        if (deleted.Count > 0)
        {
            operations.QueueSqlCommand($"delete from {table.Name} where id = any(?)", [deleted.ToArray()]);
        }

        if (stored.Count > 0)
        {
            operations.QueueSqlCommand(
                $"""
                insert into {table.Name} (data, id{Each(column => column)})
                select x, x ->> 'id'{Each(column => $"x ->> '{column}'")} from jsonb_array_elements(?::jsonb) x
                on conflict (id) do update set data = excluded.data{Each(column => $"{column} = excluded.{column}")}
                """,
                JsonSerializer.Serialize(stored.Values, TrialJson.Options)
            );
        }
    }
}
