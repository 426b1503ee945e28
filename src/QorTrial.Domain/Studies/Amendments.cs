using NodaTime;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Studies;

/// <summary>
/// What must hold of a new protocol version and of its adoption, whatever participants there are.
/// <see cref="OrphanCheck"/> looks at those.
/// </summary>
public static class Amendments
{
    /// <summary>
    /// The built-in definitions that the study already scores by. A new version is read with them, so that it changes
    /// no scoring by accident.
    /// </summary>
    public static Dictionary<string, string> PinnedDefinitions(this Study study) =>
        study
            .Versions.Reverse()
            .SelectMany(protocol => protocol.BuiltInDefinitions)
            .DistinctBy(definition => definition.Key)
            .ToDictionary();

    public static Refusal? RefuseVersion(this Study study, Protocol next) =>
        next.Id != study.Id
            ? Refusal.Invalid(
                "id",
                $"This is the protocol of {next.Id}. An amendment keeps the study's id, {study.Id}."
            )
        : next.Synthetic != study.Latest.Synthetic
            ? Refusal.Invalid("synthetic", "An amendment cannot change whether the study's data is made up.")
        : null;

    /// <summary>A site may skip versions, but never goes back in version or in date.</summary>
    public static Refusal? RefuseAdoption(this Study study, string site, Adoption adoption, Instant now)
    {
        if (study.Latest.FindSite(site) is null)
        {
            return Refusal.Unknown("site", site, study.Latest.Sites.Select(known => known.Id));
        }

        if (study.RefuseUnknownVersion(adoption.Version) is { } unknown)
        {
            return unknown;
        }

        var last = study.AdoptionsAt(site)[^1];
        return Dates.RefuseFuture("from", adoption.From, now, study.ZoneOf(site))
            ?? (
                adoption.Version <= last.Version
                    ? Refusal.Conflict(
                        "already-adopted",
                        "version",
                        $"The site {site} works by version {last.Version} already."
                    )
                : adoption.From < last.From
                    ? Refusal.Conflict(
                        "out-of-order",
                        "from",
                        $"This cannot precede the site's adoption of version {last.Version}, on {last.From.Iso()}."
                    )
                : null
            );
    }

    public static Refusal? RefuseUnknownVersion(this Study study, int version) =>
        version >= 1 && version <= study.Versions.Count
            ? null
            : Refusal.Invalid("version", $"There is no version {version}. The latest is {study.Versions.Count}.");
}
