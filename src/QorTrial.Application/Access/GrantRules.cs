using QorTrial.Application.Studies;
using QorTrial.Domain;
using QorTrial.Domain.Events;

namespace QorTrial.Application.Access;

/// <summary>Each role has its scope: the server, a study, or a site.</summary>
internal static class GrantRules
{
    public static async Task<Refusal?> RefuseAsync(
        IReadOnlyList<Grant> grants,
        StudyCatalog studies,
        string list = "grants"
    )
    {
        var faults = new List<Fault>();
        foreach (var (index, grant) in grants.Index())
        {
            if (await FaultOfAsync(grant, studies) is { } fault)
            {
                faults.Add(fault with { Field = $"{list}[{index}].{fault.Field}" });
            }
        }

        return faults.Count == 0 ? null : Refusal.Invalid(faults);
    }

    private static async Task<Fault?> FaultOfAsync(Grant grant, StudyCatalog studies) =>
        grant switch
        {
            { Role: Role.Admin, Study: null, Site: null } => null,
            { Role: Role.Admin } => new("role", "An admin's scope is the server: give no study or site."),
            { Study: null } => new("study", $"The {ValueWords.Words(grant.Role)} role needs a study."),
            { Role: Role.Coordinator or Role.Investigator or Role.Pharmacist, Site: null } => new(
                "site",
                $"The {ValueWords.Words(grant.Role)} role needs a site. Give one grant for each."
            ),
            { Role: Role.Manager or Role.Committee or Role.Statistician or Role.UnblindedCommittee, Site: not null } =>
                new("site", $"The {ValueWords.Words(grant.Role)} role covers the whole study: give no site."),
            _ => await studies.FindAsync(grant.Study) is not { } study
                ? new("study", $"There is no study {Quote.Of(grant.Study)}.")
            : grant.Site is null || study.Latest.FindSite(grant.Site) is not null ? null
            : Refusal.Unknown("site", grant.Site, study.Latest.Sites.Select(site => site.Id)).Faults[0],
        };
}
