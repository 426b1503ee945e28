using System.Text;
using System.Text.Json;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Store.Events;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Audit;

/// <summary>What a database's superuser would do to hide a change.</summary>
internal static class Forgery
{
    /// <summary>Numbers and links a stream afresh, so that its chain shows nothing.</summary>
    public static async Task RechainAsync(this TrialServer server, Api study, string stream)
    {
        var (link, version, sql) = (
            Chain.Start,
            0,
            new StringBuilder($"update mt_events set version = -version where stream_id = '{stream}';")
        );
        foreach (
            var entry in (await study.ExportAsync())
                .Select(line => JsonSerializer.Deserialize<AuditEntry>(line, TrialJson.Options))
                .Where(entry => entry.Stream == stream)
        )
        {
            link = Chain.Link(link, entry with { Version = ++version });
            sql.Append(
                null,
                $"update mt_events set version = {version}, headers = jsonb_set(headers, '{{hash}}', '\"{link}\"') where seq_id = {entry.Sequence};"
            );
        }

        await server.TamperAsync($"{sql} update mt_streams set version = {version} where id = '{stream}'");
    }
}
