using QorTrial.Application.Tables;
using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>What REDCap does not know, and a protocol needs.</summary>
/// <param name="Id">Null derives it from the title.</param>
/// <param name="Groups">The data access groups that an export names.</param>
public sealed record DraftSettings(string? Id, string? TimeZone, string Language, IReadOnlyList<string> Groups);

/// <summary>A REDCap project as protocols, one for each arm, with their instruments' wording.</summary>
public sealed class ProjectDraft
{
    private const int LongestGroupName = 18;

    private readonly IReadOnlyList<Variable> variables;
    private readonly ProjectDesign design;
    private readonly DraftSettings settings;
    private readonly List<string> notes = [];
    private readonly Dictionary<string, string> protocols = [],
        wordings = [];

    public ProjectDraft(IReadOnlyList<Variable> variables, ProjectDesign design, DraftSettings settings)
    {
        (this.variables, this.design, this.settings) = (variables, design, settings);
        List<FormDraft> forms =
        [
            .. variables
                .Skip(1)
                .GroupBy(variable => variable.Form, (name, members) => new FormDraft(name, [.. members])),
        ];
        var events =
            design.Events.Count > 0
                ? design.Events
                : [new("baseline", "1", 0, 0, 0, [.. forms.Select(form => form.Name)])];
        var arms = events.GroupBy(known => known.Arm).ToList();
        NoteTheWhole(arms.Count);
        foreach (var (index, arm) in arms.Index())
        {
            var suffix =
                arms.Count == 1
                    ? ""
                    : $"-arm-{(arm.Key.Length <= 4 && arm.Key.All(char.IsAsciiDigit) ? arm.Key : $"x{index}")}";
            protocols[$"protocol{suffix}.yaml"] = ProtocolOf(suffix, [.. arm], forms);
        }

        notes.AddRange(
            forms
                .Where(form => !events.Any(known => known.Forms.Contains(form.Name)))
                .Select(form => $"{form.Name}: no event has this form.")
        );
        notes.AddRange(
            events
                .SelectMany(known => known.Forms)
                .Except(variables.Select(variable => variable.Form))
                .Select(form => $"{form}: the dictionary lacks this form of the project.")
        );
    }

    /// <summary>By file name.</summary>
    public IReadOnlyDictionary<string, string> Protocols => protocols;

    /// <summary>By file name.</summary>
    public IReadOnlyDictionary<string, string> Wordings => wordings;

    /// <summary>What could not be carried over, and what was assumed in its place.</summary>
    public IReadOnlyList<string> Notes => [.. notes.Distinct()];

    public static TableReader OpenExport(Stream file, TableOptions options) =>
        new(file, options, TableLimits.Local, ExportColumns.Names);

    /// <summary>The data access groups of an export's records.</summary>
    public static List<string> GroupsIn(TableReader export)
    {
        var (column, groups) = (export.Find(ExportColumns.Group), new SortedSet<string>(StringComparer.Ordinal));
        while (column is { } given && export.Read())
        {
            groups.UnionWith(export.IsBlank(given) ? [] : [DictionaryFile.Plain(export[given].ToString())]);
        }

        return [.. groups];
    }

    private void NoteTheWhole(int arms)
    {
        (bool Applies, string Note)[] all =
        [
            (
                variables[0].IsIdentifier,
                $"The record id, {variables[0].Name}, is flagged as an identifier, "
                    + "and an import would make it the participant's id. Put study ids in its place first."
            ),
            (
                arms > 1,
                $"The {arms} arms: everyone in a study has the same visits, "
                    + "so each arm is drafted as a study of its own."
            ),
            (
                design.Events.Count == 0,
                "The schedule: with no events to go by, every form is at one visit, baseline, on day 0. "
                    + "A longitudinal project's events are in its project XML."
            ),
            (
                settings.TimeZone is null,
                "Time zones, which REDCap does not keep. Every site has UTC: "
                    + "set the real ones before anything is imported."
            ),
            (
                design.MissingCodes.Count > 0,
                $"Why a value is missing: an import reads each of {string.Join(", ", design.MissingCodes)} as a blank."
            ),
            (
                ReferenceEquals(design, ProjectDesign.None),
                "Missing data codes, which are in the project XML. If the project has any, list them as missingCodes."
            ),
            (
                true,
                "Eligibility criteria, milestones and withdrawal reasons, which REDCap does not keep as such. Add them."
            ),
            (
                variables.Any(variable =>
                    variable is { Type: "text", Min: not null } or { Type: "text", Max: not null }
                ),
                "Soft limits: REDCap warns of a number outside them, where QorTrial refuses it."
            ),
            (
                variables.Any(variable => variable.HasNotes),
                "Section headers and field notes. Where a question needs them, add them to its wording."
            ),
        ];
        notes.AddRange(all.Where(note => note.Applies).Select(note => note.Note).Concat(design.Features));
        notes.AddRange(
            variables
                .Where(variable => variable.HasOtherLimit && Variables.WhyNotCarried(variable) is null)
                .Select(variable => $"{variable.Form}.{variable.Name}: a limit that is not a number.")
        );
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

    private string ProtocolOf(string suffix, List<ProjectEvent> events, List<FormDraft> forms)
    {
        // The form with the record's id describes the person, unless it is taken again or nothing else would be left to
        // schedule.
        var used = forms.FindAll(form => events.Exists(known => known.Forms.Contains(form.Name)));
        var entry = used.Find(form => form.Name == variables[0].Form);
        var asFields =
            entry is not null
            && events.Count(known => known.Forms.Contains(entry.Name)) == 1
            && used.Exists(form => form != entry && !form.IsEmpty && IsId(form.Name));
        var fields = asFields ? FieldsOf(entry!.Name) : [];
        used.RemoveAll(form => asFields && form == entry);
        notes.AddRange(used.SelectMany(form => form.Notes));
        notes.AddRange(
            used.Where(form => form.IsEmpty || !IsId(form.Name))
                .Select(form =>
                    $"{form.Name}: the whole form, since {(form.IsEmpty ? "nothing in it can be an item" : "its name cannot be an id")}."
                )
        );
        used.RemoveAll(form => form.IsEmpty || !IsId(form.Name));
        used.ForEach(form => wordings[$"{form.Name}.{settings.Language}.csv"] = form.Wording());

        var id = settings.Id ?? (Slug(design.Title ?? "", '-', 50) is { Length: > 0 } slug ? slug : "redcap");
        string[] lines =
        [
            "# Drafted from a REDCap project. Read what was not carried over before you use it.",
            "# An import of the project's export goes by these ids, and by the codes that end the options.",
            $"id: {Quoted(id + suffix)}",
            $"title: {Quoted((design.Title ?? "REDCap project") + (suffix.Length > 0 ? $", arm {events[0].Arm}" : ""))}",
            .. design.MissingCodes.Count > 0 ? [$"missingCodes: {List(design.MissingCodes)}"] : Array.Empty<string>(),
            "",
            "sites:",
            .. Sites(),
            .. fields.Count > 0 ? ["", "fields:", .. fields] : Array.Empty<string>(),
            "",
            "visits:",
            .. VisitsOf(events, used),
            "",
            "instruments:",
            .. used.SelectMany(form => form.Yaml(design.FormTitles.GetValueOrDefault(form.Name, form.Name))),
            "",
        ];
        return string.Join('\n', lines);
    }

    private List<string> FieldsOf(string form)
    {
        var members = variables
            .Skip(1)
            .Where(variable => variable.Form == form)
            .ToLookup(variable => Variables.WhyNotCarried(variable) is null);
        notes.AddRange(
            members[false].Select(variable => $"{form}.{variable.Name}: {Variables.WhyNotCarried(variable)}")
        );
        notes.AddRange(
            members[true]
                .Where(variable => variable.Branches)
                .Select(variable => $"{form}.{variable.Name}: its branching logic. The field may be left blank.")
        );
        return [.. members[true].SelectMany(Variables.FieldsOf)];
    }

    private IEnumerable<string> VisitsOf(List<ProjectEvent> events, List<FormDraft> forms)
    {
        // A schedule that starts before day 0 counts from a baseline within it; one that starts later has no day 0 to
        // enrol on.
        var start = Math.Max(0, events.Min(known => known.Day));
        notes.AddRange(
            start == 0
                ? []
                :
                [
                    $"The day offsets of arm {events[0].Arm}, which start at {start}: "
                        + $"enrollment is day 0, so {start} was taken off each.",
                ]
        );
        foreach (var known in events)
        {
            List<string> instruments = [.. known.Forms.Intersect(forms.Select(form => form.Name))];
            decimal[] days = [known.Day - start, Math.Abs(known.Early), Math.Abs(known.Late)];
            if (instruments.Count == 0)
            {
                notes.Add($"{known.Name}: the event, since none of its forms became an instrument.");
                continue;
            }

            notes.AddRange(
                Array.TrueForAll(days, decimal.IsInteger)
                    ? []
                    : [$"{known.Name}: fractions of a day, which were rounded."]
            );
            yield return $"  - {{ id: {Quoted(known.Name)}, anchor: enrollment, day: {days[0]:0}, window: {{ early: {days[1]:0}, late: {days[2]:0} }}, instruments: {List(instruments)} }}";
        }
    }
}
