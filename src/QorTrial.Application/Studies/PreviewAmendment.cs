using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Past;
using QorTrial.Application.Storage;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Studies;

/// <summary>
/// Shows what adopting a draft, or else a published version, would change. It stores nothing, and refuses what the real
/// steps would.
/// </summary>
/// <param name="ProtocolFile">The draft, as it was saved.</param>
/// <param name="Site">Null takes every site that is on an earlier version.</param>
/// <param name="From">Null takes today at each site.</param>
public sealed record PreviewAmendment(
    Caller Caller,
    string Study,
    byte[]? ProtocolFile,
    int? Version,
    string? Site = null,
    LocalDate? From = null
) : Request<AmendmentPreview>(Caller);

public static class PreviewAmendmentHandler
{
    public static async Task<Outcome<AmendmentPreview>> Handle(
        PreviewAmendment request,
        Gate gate,
        Casebooks casebooks,
        Ledger ledger,
        CancellationToken cancellation
    )
    {
        var scope = await gate.OpenAsync(request.Caller, request.Study, Right.Manage);
        var plan = scope.IsRefused ? scope.Refusal : PlanOf(request, scope.Value.Study, ledger.Now);
        if (plan.IsRefused)
        {
            return plan.Refusal;
        }

        var (adopted, version, sites, orphans) = plan.Value;
        var (seen, locked, changed, listed) = (0, 0, 0, new List<ParticipantEffect>());
        var (raised, closed, recalculated) = (0, 0, 0);
        await foreach (var casebook in casebooks.OfAsync(Selection.Of(scope.Value!).Value!, cancellation))
        {
            var participant = casebook.Participant;
            if (request.ProtocolFile is not null || sites.Contains(participant.Site))
            {
                orphans.Add(participant);
            }

            // One who is at a site that the draft drops cannot be judged by it. The check refuses the draft.
            if (
                participant.Placements.Exists(placement => sites.Contains(placement.Site))
                && participant.Placements.TrueForAll(placement => adopted.Latest.FindSite(placement.Site) is not null)
            )
            {
                (seen, locked) = (seen + 1, locked + (participant.Locked ? 1 : 0));

                // A real write decides with the identifying values, so the preview takes those that the caller may see.
                var effect = ParticipantEffect.Of(
                    await casebooks.Reader.IdentifyAsync(scope.Value!, casebook, cancellation),
                    adopted
                );
                (raised, closed, recalculated) = (
                    raised + (effect?.Queries ?? 0),
                    closed + (effect?.QueriesClosed ?? 0),
                    recalculated + (effect?.Recalculated ?? 0)
                );
                if (effect is not null && ++changed <= AmendmentPreview.MostListed)
                {
                    listed.Add(effect);
                }
            }
        }

        return orphans.Refusal
            ?? (Outcome<AmendmentPreview>)
                new AmendmentPreview(version, sites, seen, locked, changed, listed)
                {
                    Queries = raised,
                    QueriesClosed = closed,
                    Recalculated = recalculated,
                };
    }

    private static Outcome<Plan> PlanOf(PreviewAmendment request, Study study, Instant now)
    {
        switch (request)
        {
            case { ProtocolFile: null, Version: { } version }:
                return study.RefuseUnknownVersion(version)
                    ?? Adopt(request, new(study, version, [], OrphanCheck.OfAdopting(study, version)), now);
            case { ProtocolFile: { } draft, Version: null }:
                var file = ProtocolFile.ReadAmendment(study, draft);
                return file.IsRefused
                    ? file.Refusal
                    : Adopt(
                        request,
                        new(
                            study.With(file.Value.Protocol),
                            study.Versions.Count + 1,
                            [],
                            OrphanCheck.OfPublishing(study, file.Value.Protocol)
                        ),
                        now
                    );
            default:
                return Refusal.Invalid("version", "Give either a published version or a draft protocol.");
        }
    }

    private static Outcome<Plan> Adopt(PreviewAmendment request, Plan plan, Instant now)
    {
        var study = plan.Study;
        List<string> sites = request.Site is { } only
            ? [only]
            : [.. study.Latest.Sites.Select(site => site.Id).Where(site => study.VersionAt(site) < plan.Version)];
        foreach (var site in sites)
        {
            var adoption = new Adoption(
                plan.Version,
                request.From ?? now.InZone(study.Latest.FindSite(site)?.TimeZone ?? DateTimeZone.Utc).Date
            );
            if (study.RefuseAdoption(site, adoption, now) is { } refusal)
            {
                return refusal;
            }

            study = study.AdoptedAt(site, adoption);
        }

        return plan with
        {
            Study = study,
            Sites = sites,
        };
    }

    private sealed record Plan(Study Study, int Version, List<string> Sites, OrphanCheck Orphans);
}
