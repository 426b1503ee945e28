using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Views;

/// <summary>
/// What a study-wide read covers: the caller's sites, narrowed to one site, visit or instrument if they ask.
/// </summary>
public sealed class Selection
{
    private readonly string? site;

    private Selection(StudyScope scope, string? site, string? visit, string? instrument) =>
        (Scope, this.site, Visit, Instrument) = (scope, site, visit, instrument);

    public StudyScope Scope { get; }

    /// <summary>The one site that was asked for, if any.</summary>
    public string? Site => site;

    public string? Visit { get; }

    public string? Instrument { get; }

    public bool IsEverySite => site is null && Scope.IsWholeStudy;

    /// <summary>In the protocol's order.</summary>
    public string[] Sites => site is null ? [.. Scope.Sites.Select(visible => visible.Id)] : [site];

    /// <summary>The scheduled forms of every protocol version, in the order of the latest that has them.</summary>
    public IEnumerable<FormId> Forms =>
        FormsOf(Scope)
            .Where(form => (Visit ?? form.Visit) == form.Visit && (Instrument ?? form.Instrument) == form.Instrument);

    public bool Covers(string candidate) => site is null ? Scope.May(Right.Read, candidate) : candidate == site;

    /// <summary>The same selection, in the scope that <see cref="StudyScope.WithArmsAsync"/> gives.</summary>
    internal async ValueTask<Selection> WithArmsAsync(string what, CancellationToken cancellation) =>
        new(await Scope.WithArmsAsync(what, site, cancellation), site, Visit, Instrument);

    public static Outcome<Selection> Of(
        StudyScope scope,
        string? site = null,
        string? visit = null,
        string? instrument = null
    )
    {
        static Refusal? RefuseUnknown(string field, string? given, IEnumerable<string> known) =>
            given is null || known.Contains(given) ? null : Refusal.Unknown(field, given, known);

        return RefuseUnknown("site", site, scope.Study.Latest.Sites.Select(known => known.Id))
            ?? scope.RefuseUnless(Right.Read, site)
            ?? RefuseUnknown(
                "visit",
                visit,
                scope.Study.Versions.Reverse().SelectMany(protocol => protocol.AllVisits).Select(known => known.Id)
            )
            ?? RefuseUnknown(
                "instrument",
                instrument,
                scope.Study.Versions.Reverse().SelectMany(protocol => protocol.Instruments.Keys)
            )
            ?? (Outcome<Selection>)new Selection(scope, site, visit, instrument);
    }

    private static IEnumerable<FormId> FormsOf(StudyScope scope) =>
        scope
            .Study.Versions.Reverse()
            .SelectMany(protocol => protocol.Visits)
            .SelectMany(visit => visit.Instruments, (visit, instrument) => new FormId(visit.Id, instrument))
            .Distinct();
}
