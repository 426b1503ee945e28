using QorTrial.Application.Access;

namespace QorTrial.Web.Pages;

/// <summary>The menus. An entry that is hidden is still guarded by its route.</summary>
internal static class Navigation
{
    /// <summary>
    /// Paths are within the study. A role's home is the first entry marked so that it may open. One marked Past keeps
    /// the moment of the page.
    /// </summary>
    private static readonly Entry<StudyScope>[] Study =
    [
        new("Daily work", "Worklist", "worklist", scope => scope.May(Right.Enter), Home: true),
        new("Daily work", "Screen a person", "screening", scope => scope.May(Right.Enter)),
        new("Daily work", "Participants", "participants", scope => true, Past: true),
        new("Daily work", "Deviations", "deviations", scope => true, Past: true),
        new("Daily work", "Queries", "queries", scope => true),
        new("Progress", "Overview", "overview", scope => true, Home: true, Past: true),
        new("Progress", "Completion", "completion", scope => true, Past: true),
        new("Progress", "Scores", "scores", scope => true, Past: true),
        new("Reports", "Committee report", "reports/committee", scope => true, Past: true),
        new("Reports", "Site risk", "reports/sites", scope => true, Past: true),
        new("Reports", "Validation", "reports/validation", scope => scope.Study.Questionnaires.Any()),
        new("Reports", "Downloads", "downloads", scope => true),
        new("Audit", "Audit trail", "audit", scope => true),
        new("Audit", "Data cuts", "cuts", scope => true),
        new("Audit", "Integrity", "integrity", scope => scope.IsWholeStudy),
        new("Set-up", "People", "people", scope => scope.May(Right.Manage)),
        new("Set-up", "Protocol", "protocol", scope => scope.May(Right.Manage)),
        new("Set-up", "Sites", "sites", scope => scope.May(Right.Manage)),
        new("Set-up", "Wording", "wording", scope => scope.May(Right.Manage)),
        new("Set-up", "Alerts", "alerts", scope => scope.May(Right.Manage)),
        new("Set-up", "Import", "imports", scope => scope.May(Right.Manage)),
        new("Set-up", "Study lock", "lock", scope => scope.May(Right.Manage)),
    ];

    /// <summary>Shown at the top of every page. Paths start at the root.</summary>
    private static readonly Entry<Caller>[] Server =
    [
        new("", "Studies", "/studies", caller => true),
        new("", "Accounts", "/people", caller => caller.IsAdmin),
        new("", "Audit", "/audit", caller => caller.IsAdmin),
        new("", "Your account", "/account", caller => true),
    ];

    public static IEnumerable<Entry<StudyScope>> In(StudyScope scope) => Study.Where(entry => entry.IsFor(scope));

    public static IEnumerable<Entry<Caller>> Of(Caller caller) => Server.Where(entry => entry.IsFor(caller));

    public static string HomeIn(StudyScope scope) => In(scope).OrderBy(entry => !entry.Home).First().Path;

    internal sealed record Entry<T>(
        string Group,
        string Title,
        string Path,
        Func<T, bool> IsFor,
        bool Home = false,
        bool Past = false
    );
}
