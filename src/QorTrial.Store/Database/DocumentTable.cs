using Marten;

namespace QorTrial.Store.Database;

/// <summary>
/// The table in which Marten keeps one type of document, for the few things that need plain SQL. It is named by the
/// type's alias, and its column <c>data</c> holds each document as JSON.
/// </summary>
internal sealed record DocumentTable(string Alias)
{
    public string Name { get; } = $"mt_doc_{Alias}";

    /// <summary>Marten manages only those indexes whose names it could have made itself.</summary>
    public string IndexName(string purpose) => $"{Name}_idx_{purpose}";

    /// <param name="condition">SQL with a <c>?</c> for each value.</param>
    public void QueueDelete(IDocumentSession session, string condition, params object[] values) =>
        session.QueueSqlCommand($"delete from {Name} where {condition}", values);

    /// <summary>The age is measured by the database's clock.</summary>
    public void QueueDeleteUnchangedFor(IDocumentSession session, TimeSpan age) =>
        QueueDelete(session, "mt_last_modified < now() - ?", age);

    /// <summary>
    /// Unlike storing the whole document, this does not bring back one that has been deleted meanwhile.
    /// </summary>
    public void QueueSetMember(IDocumentSession session, string id, string member, string value) =>
        session.QueueSqlCommand(
            $"update {Name} set data = data || jsonb_build_object(?, ?) where id = ?",
            member,
            value,
            id
        );

    public async Task<bool> ExistsAsync(IQuerySession session) =>
        (await session.QueryAsync<bool>("select to_regclass(?) is not null", Name)).Single();
}
