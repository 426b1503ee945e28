using System.Xml.Linq;
using Marten;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.Extensions.Hosting;
using Npgsql;
using QorTrial.Store.Database;

namespace QorTrial.Application.Access;

/// <summary>One of ASP.NET Core's data-protection keys.</summary>
public sealed record ProtectionKey(string Id, string Xml)
{
    internal static readonly DocumentTable Table = new("protection_key");
}

/// <summary>
/// Keeps those keys in the database, so that a form served by one node can be sent to another, or after a restart.
/// </summary>
internal sealed class ProtectionKeys(NpgsqlDataSource database) : IXmlRepository
{
    public IReadOnlyCollection<XElement> GetAllElements()
    {
        using var command = database.CreateCommand($"select data ->> 'xml' from {ProtectionKey.Table.Name}");
        using var rows = command.ExecuteReader();
        var keys = new List<XElement>();
        while (rows.Read())
        {
            keys.Add(XElement.Parse(rows.GetString(0)));
        }

        return keys;
    }

    public void StoreElement(XElement element, string friendlyName)
    {
        using var command = database.CreateCommand(
            $"insert into {ProtectionKey.Table.Name} (id, data) values ($1, jsonb_build_object('id', $1, 'xml', $2))"
        );
        command.Parameters.Add(new() { Value = Secrets.NewId("key-") });
        command.Parameters.Add(new() { Value = element.ToString(SaveOptions.DisableFormatting) });
        command.ExecuteNonQuery();
    }
}

/// <summary>
/// Nodes that start together load the keys in turn. Otherwise each could make a first key that the others do not know.
/// </summary>
internal sealed class ProtectionKeysStart(IDocumentStore store, IDataProtectionProvider protection) : IHostedService
{
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await using var session = store.LightweightSession();
        await AccessLedger.TakeTurnAsync(session, nameof(ProtectionKeys));
        protection.CreateProtector(nameof(ProtectionKeys)).Protect([]);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
