using QorTrial.Application.Tables;
using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>What REDCap does not know, and a protocol needs.</summary>
/// <param name="Id">Null derives it from the title.</param>
/// <param name="Groups">The data access groups that an export names.</param>
public sealed record DraftSettings(string? Id, string? TimeZone, string Language, IReadOnlyList<string> Groups)
{
    /// <summary>
    /// Asks for forms in place of instruments, with what files other than the project's XML say of them.
    /// </summary>
    internal FormUse? Forms { get; init; }
}

/// <summary>
/// A REDCap project as protocols, one for each arm, with forms or with instruments and their wording.
/// </summary>
public sealed class ProjectDraft
{
    private const int LongestGroupName = 18;

    private readonly IReadOnlyList<Variable> variables;
    private readonly ProjectDesign design;
    private readonly DraftSettings settings;
    private readonly List<string> notes = [];

    /// <summary>Null in a draft without forms.</summary>
    private readonly FormUse? use;
    private readonly Dictionary<string, string> protocols = [],
        wordings = [];

    public ProjectDraft(IReadOnlyList<Variable> variables, ProjectDesign design, DraftSettings settings)
    {
        (this.variables, this.design, this.settings) = (variables, design, settings);
        use = settings.Forms?.And(design.Use);
        if (use is null)
        {
            DraftInstruments();
        }
        else
        {
            DraftForms(use);
        }
    }

    /// <summary>By file name.</summary>
    public IReadOnlyDictionary<string, string> Protocols => protocols;

    /// <summary>By file name.</summary>
    public IReadOnlyDictionary<string, string> Wordings => wordings;

    /// <summary>What could not be carried over, and what was assumed in its place.</summary>
    public IReadOnlyList<string> Notes => [.. notes.Distinct()];

    /// <summary>
    /// In a draft with forms, the variables that are whole in every arm. See <see cref="ItemDraft.IsWhole"/>.
    /// </summary>
    internal int Whole { get; private set; }

    public static TableReader OpenExport(Stream file, TableOptions options) =>
        new(file, options, TableLimits.Local, ExportColumns.Names);

    /// <summary>The data access groups of an export's records.</summary>
    public static List<string> GroupsIn(TableReader export)
    {
        var groups = new SortedSet<string>(StringComparer.Ordinal);
        FormUse.OfExport(export, [], groups);
        return [.. groups];
    }

    private void DraftInstruments()
    {
        var arms = new ArmInstruments(variables, design, notes);
        var events = design.Events.Count > 0 ? design.Events : [new("baseline", "1", 0, 0, 0, [.. arms.FormNames])];
        DraftArms(events, arms.ProtocolOf);
        notes.AddRange(
            arms.FormNames.Except(events.SelectMany(known => known.Forms))
                .Select(form => $"{form}: no event has this form.")
        );
        foreach (var (instrument, wording) in arms.Wordings)
        {
            wordings[$"{instrument}.{settings.Language}.csv"] = wording;
        }
    }

    private void DraftForms(FormUse known)
    {
        var events =
            design.Events.Count > 0 ? design.Events
            : known.Events.Count > 0 ? known.Events
            : FormVisits.OfDictionary(variables);
        List<string> forms = [.. variables.Select(variable => variable.Form).Distinct()];
        List<ItemDraft> items = [];
        DraftArms(events, (head, own) =>
        {
            var arm = new ArmDraft(head, variables, new(own[0].Arm, events, forms, known), known, design);
            notes.AddRange(arm.Notes);
            items.AddRange(arm.Items);
            return arm.Protocol;
        });
        notes.AddRange(
            known
                .RepeatingForms.Except(forms)
                .Select(form => $"{form}: it is said to repeat, but the dictionary lacks this form.")
        );
        Whole = items.GroupBy(item => item.Variable.Name).Count(arms => arms.All(item => item.IsWhole));
    }

    private IEnumerable<string> Sites()
    {
        static string IdOf(string name) => IsId(name) ? name : Slug(name, '_', LongestGroupName);

        var sites = settings
            .Groups.Select(group => (Id: IdOf(group), Name: group))
            .Concat(design.Groups.Select(group => (Id: Slug(group, '_', LongestGroupName), Name: group)))
            .Select((site, index) => site.Id.Length > 0 ? site : site with { Id = $"site{index + 1}" })
            .GroupBy(
                site => site.Id,
                (_, same) => (same.First().Id, same.Last().Name),
                StringComparer.OrdinalIgnoreCase
            )
            .ToList();
        if (sites.Count == 0)
        {
            notes.Add(
                "Sites: no data access groups were found, so there is one site, main. "
                    + "An export shows the groups that have records."
            );
            sites.Add(("main", "Main site"));
        }

        return sites.Select(site =>
            $"  - {{ id: {Quoted(site.Id)}, name: {Quoted(site.Name)}, timeZone: {Quoted(settings.TimeZone ?? "UTC")}, language: {Quoted(settings.Language)} }}"
        );
    }

    /// <summary>
    /// Writes a protocol for each arm, from the lines that every draft starts with and the arm's events.
    /// </summary>
    private void DraftArms(IReadOnlyList<ProjectEvent> events, Func<string[], List<ProjectEvent>, string> protocolOf)
    {
        var arms = events.GroupBy(known => known.Arm).ToList();
        notes.AddRange(ProjectNotes.Of(variables, design, settings, events));
        var id = settings.Id ?? (Slug(design.Title ?? "", '-', 50) is { Length: > 0 } slug ? slug : "redcap");
        foreach (var (index, arm) in arms.Index())
        {
            var suffix =
                arms.Count == 1
                    ? ""
                    : $"-arm-{(arm.Key.Length <= 4 && arm.Key.All(char.IsAsciiDigit) ? arm.Key : $"x{index}")}";
            string[] head =
            [
                "# Drafted from a REDCap project. Read what was not carried over before you use it.",
                $"# An import of the project's export goes by these ids{(use is null ? ", and by the codes that end the options" : " and codes")}.",
                $"id: {Quoted(id + suffix)}",
                $"title: {Quoted((design.Title ?? "REDCap project") + (suffix.Length > 0 ? $", arm {arm.Key}" : ""))}",
                .. MissingCodes(),
                "",
                "sites:",
                .. Sites(),
            ];
            protocols[$"protocol{suffix}.yaml"] = protocolOf(head, [.. arm]);
        }

        notes.AddRange(
            events
                .SelectMany(known => known.Forms)
                .Except(variables.Select(variable => variable.Form))
                .Select(form => $"{form}: the dictionary lacks this form of the project.")
        );
    }

    /// <summary>A code whose label is that of a standard reason, such as Unknown, gets that reason's id.</summary>
    private IEnumerable<string> MissingCodes() =>
        design.MissingCodes.Count == 0 ? []
        : use is null ? [$"missingCodes: {List(design.MissingCodes.Select(entry => entry.Code))}"]
        : design
            .MissingCodes.DistinctBy(entry => entry.Code, StringComparer.OrdinalIgnoreCase)
            .GroupBy(entry => IdFor(Slug(entry.Label, '-', 50), IdFor(entry.Code.ToLowerInvariant(), "missing")))
            .Select(reason =>
                $"  - {{ id: {Quoted(reason.Key)}, text: {Quoted(reason.First().Label is { Length: > 0 } label ? label : reason.Key)}, codes: {List(reason.Select(entry => entry.Code))} }}"
            )
            .Prepend("missingReasons:");
}
