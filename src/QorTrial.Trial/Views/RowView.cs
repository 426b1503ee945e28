using Marten;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;
using QorTrial.Store.Database;
using QorTrial.Store.Projections;

namespace QorTrial.Trial.Views;

/// <summary>A study-wide list: a table of the rows that each participant contributes.</summary>
internal abstract class RowView
{
    public abstract Type DocumentType { get; }

    public abstract DocumentTable Table { get; }

    public TableChanges NoChanges() => new(Table, "study", "site", "state");

    public abstract IEnumerable<object> DocumentsOf(Casebook casebook);

    public abstract void Register(StoreOptions options);

    /// <summary>
    /// Writes what differs. <paramref name="before"/> is null for a new participant, and to write every row.
    /// </summary>
    public abstract void Update(TableChanges changes, Casebook? before, Casebook after);
}

internal sealed class RowView<TItem>(string alias, Func<Casebook, IEnumerable<Row<TItem>>> rowsOf) : RowView
{
    public Func<Casebook, IEnumerable<Row<TItem>>> RowsOf => rowsOf;

    public override Type DocumentType => typeof(Row<TItem>);

    public override DocumentTable Table { get; } = new(alias);

    public override IEnumerable<object> DocumentsOf(Casebook casebook) => rowsOf(casebook);

    public override void Register(StoreOptions options) =>
        options
            .Schema.For<Row<TItem>>()
            .DocumentAlias(Table.Alias)
            .Metadata(metadata => metadata.DisableInformationalFields());

    public override void Update(TableChanges changes, Casebook? before, Casebook after)
    {
        var old = before is null ? [] : rowsOf(before).ToDictionary(row => row.Id);
        foreach (var row in rowsOf(after))
        {
            if (!old.Remove(row.Id, out var was) || was != row)
            {
                changes.Store(row.Id, row);
            }
        }

        foreach (var id in old.Keys)
        {
            changes.Delete(id);
        }
    }
}
