using JasperFx.Events;
using Marten;
using QorTrial.Application.Storage;
using QorTrial.Domain.Studies;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Studies;

/// <summary>Each study, folded from its stream and then kept in memory. It checks no access: see <see cref="Access.Gate"/>.</summary>
public sealed class StudyCatalog(IDocumentStore store, ClusterCache cache)
{
    internal ValueTask<Study?> FindAsync(string id) => cache.GetAsync(Streams.OfStudy(id), async () =>
    {
        await using var session = store.QuerySession();
        return Fold(await session.Events.FetchStreamAsync(Streams.OfStudy(id)));
    });

    /// <summary>For showing a role, which its holder or an admin may see without opening the study.</summary>
    public async ValueTask<string> SiteNameAsync(string study, string site) => (await FindAsync(study))?.Latest.FindSite(site)?.Name ?? site;

    /// <summary>For a study that stored events refer to. Another node may have published their version a moment ago.</summary>
    internal async ValueTask<Study> GetAsync(string id, int leastVersion)
    {
        if (await FindAsync(id) is { } known && known.Versions.Count >= leastVersion)
        {
            return known;
        }

        cache.Clear();
        return await FindAsync(id) ?? throw new InvalidOperationException($"Events refer to the study {id}, whose own stream is missing.");
    }

    internal static Study? Fold(IEnumerable<IEvent> events) => events.Select(stored => stored.Data).OfType<StudyEvent>().Aggregate((Study?)null, Study.Apply);
}
