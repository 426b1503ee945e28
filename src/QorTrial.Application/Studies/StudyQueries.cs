using System.Text.Json.Serialization;
using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Studies;

/// <param name="Synthetic">True when the study holds made-up data.</param>
/// <param name="Notices">What the owners of its instruments require, such as a licence.</param>
/// <param name="SiteVersions">The newest version that each site has adopted.</param>
public sealed record StudySummary(
    string Id,
    string Title,
    bool Synthetic,
    int ProtocolVersion,
    int? TargetEnrollment,
    IReadOnlyList<string> Sites,
    IReadOnlyList<string> Notices,
    IReadOnlyDictionary<string, int> SiteVersions,
    bool Locked
)
{
    /// <summary>True once the manager has unblinded the study. It is left out until then.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Unblinded { get; init; }

    public static StudySummary Of(Study study) =>
        new(
            study.Id,
            study.Latest.Title,
            study.Latest.Synthetic,
            study.Versions.Count,
            study.Latest.TargetEnrollment,
            [.. study.Latest.Sites.Select(site => site.Id)],
            [.. study.Latest.Instruments.Values.Select(instrument => instrument.Notice).OfType<string>()],
            study.Latest.Sites.ToDictionary(site => site.Id, site => study.VersionAt(site.Id)),
            study.Locked
        )
        {
            Unblinded = study.Unblinded,
        };
}

/// <param name="From">Null for a site that started on this version.</param>
public sealed record SiteAdoption(string Site, LocalDate? From, string? Note);

/// <param name="Reason">Null for version 1.</param>
public sealed record ProtocolVersion(
    int Version,
    Instant PublishedAt,
    string? Reason,
    IReadOnlyList<SiteAdoption> Adoptions
);

public sealed class StudyQueries(IDocumentStore store, StudyCatalog studies)
{
    /// <summary>The studies in which the caller has a role. An admin sees that the others exist, too.</summary>
    public async Task<Outcome<Page<StudySummary>>> ListAsync(
        Caller caller,
        Paging paging,
        CancellationToken cancellation
    )
    {
        await using var session = store.QuerySession();
        var ids = caller.IsAdmin
            ? await StreamNames.IdsAsync(session, Streams.StudyKind, cancellation)
            : caller.Grants.Select(grant => grant.Study);

        var found = new List<StudySummary>();
        foreach (
            var id in ids.OfType<string>()
                .Distinct()
                .Where(id => string.CompareOrdinal(id, paging.After) > 0)
                .Order(StringComparer.Ordinal)
                .Take(paging.Limit + 1)
        )
        {
            found.Add(SummaryFor(caller, await studies.GetAsync(id, 1)));
        }

        return paging.Cut(found, study => study.Id, study => study);
    }

    /// <summary>Every version, oldest first, with its adoptions at the caller's sites.</summary>
    public async Task<Page<ProtocolVersion>> VersionsAsync(StudyScope scope, CancellationToken cancellation)
    {
        await using var session = store.QuerySession();
        var events = (await session.Events.FetchStreamAsync(Streams.OfStudy(scope.StudyId), token: cancellation))
            .Take(scope.Study.Revision)
            .ToList();
        var adopted = events.Select(stored => stored.Data).OfType<AmendmentAdopted>().ToList();
        SiteAdoption Describe(string site, Adoption adoption) =>
            adopted.Find(fact => (fact.Site, fact.Version) == (site, adoption.Version)) is { } found
                ? new(site, found.From, found.Note?.Value)
                : new(site, null, null);

        var adoptions = scope
            .Sites.SelectMany(
                site => scope.Study.AdoptionsAt(site.Id),
                (site, adoption) => (adoption.Version, Item: Describe(site.Id, adoption))
            )
            .ToLookup(pair => pair.Version, pair => pair.Item);
        return new(
            [
                .. events
                    .Select(stored =>
                        stored.Data is ProtocolPublished published
                            ? new ProtocolVersion(
                                published.Version,
                                stored.RecordedAt(),
                                published.Reason?.Value,
                                [.. adoptions[published.Version]]
                            )
                            : null
                    )
                    .OfType<ProtocolVersion>(),
            ],
            null
        );
    }

    /// <summary>The file of one protocol version, as it was given; the latest by default.</summary>
    public async Task<Outcome<string>> ProtocolAsync(StudyScope scope, int? version, CancellationToken cancellation)
    {
        await using var session = store.QuerySession();
        var events = await session.Events.FetchStreamAsync(Streams.OfStudy(scope.StudyId), token: cancellation);
        return
            events
                .Select(stored => stored.Data)
                .OfType<ProtocolPublished>()
                .LastOrDefault(published => version is null || published.Version == version)
                is { } found
            ? found.Source
            : Refusal.NotFound("version", $"{scope.StudyId} has no protocol version {version}.");
    }

    /// <summary>A pharmacist may not read the protocol, so their summary names the study and their own sites.</summary>
    private static StudySummary SummaryFor(Caller caller, Study study)
    {
        var (summary, grants) = (StudySummary.Of(study), Grant.In(study.Id, caller.Grants));
        bool IsOwn(string site) => grants.Exists(grant => grant.Site == site);
        return caller.IsAdmin || grants.Exists(grant => grant.Allows(Right.Read))
            ? summary
            : summary with
            {
                TargetEnrollment = null,
                Sites = [.. summary.Sites.Where(IsOwn)],
                Notices = [],
                SiteVersions = summary.SiteVersions.Where(site => IsOwn(site.Key)).ToDictionary(),
            };
    }
}
