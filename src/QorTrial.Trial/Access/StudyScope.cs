using QorTrial.Application.Audit;
using QorTrial.Application.Past;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;
using QorTrial.Trial.Access;

namespace QorTrial.Application.Access;

/// <summary>
/// The part of one study that a caller may read. Only <see cref="Gate"/> makes one, and every query needs one.
/// </summary>
public sealed class StudyScope
{
    private readonly List<Grant> grants;
    private readonly RefusalLog refusals;
    private readonly ArmReader? arms;

    internal StudyScope(Caller caller, Study study, List<Grant> grants, RefusalLog refusals, ArmReader? arms) =>
        (Caller, Study, Present, this.grants, this.refusals, this.arms) = (
            caller,
            study,
            study,
            grants,
            refusals,
            arms
        );

    private StudyScope(StudyScope other, List<Grant> grants)
        : this(other.Caller, other.Study, grants, other.refusals, other.arms) =>
        (Present, AsOf, ArmOf) = (other.Present, other.AsOf, other.ArmOf);

    public Caller Caller { get; }

    public Study Study { get; private init; }

    /// <summary>
    /// Null in the present. Otherwise every read answers as of this point, and <see cref="Study"/> is as it was then.
    /// </summary>
    public AsOf? AsOf { get; private init; }

    public string StudyId => Study.Id;

    /// <summary>The study as it is today. That decides who is blinded, whatever moment is read.</summary>
    internal Study Present { get; }

    /// <summary>True if the study has arms, and the caller may see who is in which.</summary>
    internal bool SeesArms => Present.Latest.Randomisation is not null && May(Right.SeeArms);

    /// <summary>True if everyone who is randomised is read with their arm. See <see cref="WithArmsAsync"/>.</summary>
    internal bool HasArms => ArmOf is not null;

    private Func<int, ValueTask<string?>>? ArmOf { get; init; }

    public bool IsWholeStudy => grants.Exists(grant => grant.Site is null);

    /// <summary>In the protocol's order.</summary>
    public IEnumerable<Site> Sites => Study.Latest.Sites.Where(site => May(Right.Read, site.Id));

    /// <param name="site">Null asks whether the caller may do it at any site.</param>
    public bool May(Right right, string? site = null) =>
        grants.Exists(grant =>
            grant.Allows(right, Present) && (site is null || grant.Site is null || grant.Site == site)
        );

    /// <summary>Only those who enter or monitor a site's data see its participants' identifying values.</summary>
    internal bool SeesIdentifiersAt(string site) => May(Right.Enter, site) || May(Right.Query, site);

    internal StudyScope At(Study then, AsOf asOf) => new(this, grants) { Study = then, AsOf = asOf };

    /// <inheritdoc cref="ArmReader.WithArmsAsync"/>
    internal ValueTask<StudyScope> WithArmsAsync(string what, string? site, CancellationToken cancellation) =>
        arms?.WithArmsAsync(this, what, site, cancellation) ?? new(this);

    /// <summary>Only <see cref="ArmReader"/> has arms to give.</summary>
    internal StudyScope With(Func<int, ValueTask<string?>> armOf) => new(this, grants) { ArmOf = armOf };

    /// <summary>The arm of an allocation of a double-blind study; null unless this scope has the arms.</summary>
    internal ValueTask<string?> HiddenArmAsync(int number) => ArmOf?.Invoke(number) ?? default;

    /// <summary>
    /// Lets a pharmacist's scope read their sites, to find who has which number. Show nothing else from it.
    /// </summary>
    internal StudyScope ForAllocations() =>
        new(
            this,
            grants.ConvertAll(grant => grant.Role == Role.Pharmacist ? grant with { Role = Role.Monitor } : grant)
        );

    /// <summary>
    /// Widens the scope to every site, so that the caller's own sites can be compared with the rest. Never show another
    /// site's figures from it.
    /// </summary>
    internal StudyScope ForComparison() => new(this, [new(Role.Monitor, StudyId)]) { ArmOf = null };

    /// <summary>
    /// Answers as if the participant did not exist. If they do exist, at a site that the caller may not see, the
    /// attempt is logged.
    /// </summary>
    internal Refusal Hide(Participant participant, Refusal notFound)
    {
        if (participant.IsScreened && !May(Right.Read, participant.Site))
        {
            refusals.Record(Caller, StudyId, new(Right.Read, participant.Site, participant.Id, participant.Key));
        }

        return notFound;
    }

    /// <param name="action">Begins the refusal's sentence: "Sealing".</param>
    internal Refusal? RefuseUnlessWholeStudy(string action) =>
        IsWholeStudy
            ? null
            : Refuse(new(Right: null), "study", $"{action} needs a role in the whole study, not at some sites.");

    /// <summary>
    /// This logs its refusal in the audit trail. To find out only whether to offer something, use <see cref="May"/>.
    /// </summary>
    internal Refusal? RefuseUnless(Right right, string? site = null) =>
        May(right, site)
            ? null
            : Refuse(
                new(right, Study.Latest.FindSite(site ?? "")?.Id),
                site is null ? "authorization" : "site",
                $"Your roles in {StudyId} ({string.Join(", ", grants.Select(grant => grant.Describe()))}) do not "
                    + $"allow this{(site is null ? "" : $" at {Quote.Of(site)}")}."
            );

    private Refusal Refuse(AccessRefused attempt, string field, string message)
    {
        refusals.Record(Caller, StudyId, attempt);
        return Refusal.Forbidden(field, message) with { IsLogged = true };
    }
}
