using QorTrial.Domain.Forms;
using QorTrial.Domain.Protocols;
using static QorTrial.Application.Imports.Redcap.DraftText;

namespace QorTrial.Application.Imports.Redcap;

/// <summary>Where the forms of one arm are filled in: at visits, at unscheduled visits, or as logs.</summary>
internal sealed class FormVisits
{
    private readonly List<ProjectEvent> events;
    private readonly HashSet<string> forms;
    private readonly HashSet<string> otherEvents;
    private readonly List<string> inNoEvent;
    private readonly FormUse use;
    private readonly Dictionary<string, string> ids = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="all">The events of every arm.</param>
    /// <param name="allForms">Those of the dictionary, in its order.</param>
    public FormVisits(string arm, IReadOnlyList<ProjectEvent> all, List<string> allForms, FormUse use)
    {
        this.use = use;
        events =
        [
            .. all.Where(known => known.Arm == arm).DistinctBy(known => known.Name, StringComparer.OrdinalIgnoreCase),
        ];
        events.ForEach(known => ids[known.Name] = taken.Claim(IdFor(known.Name, "visit")));
        otherEvents = all.Select(known => known.Name)
            .Where(name => !ids.ContainsKey(name))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        inNoEvent = [.. allForms.Except(all.SelectMany(known => known.Forms))];
        forms = [.. events.SelectMany(known => known.Forms).Intersect(allForms), .. inNoEvent];
    }

    /// <summary>True if all that the arm has repeats. A protocol needs a scheduled visit, and that a form.</summary>
    public bool NeedsStandIn => !events.Exists(known => IsScheduled(known) && FormsAt(known).Any());

    /// <summary>
    /// An event whose day is not known. Its window stays open, so that no form is called late or missed.
    /// </summary>
    public static ProjectEvent Undated(string name, IReadOnlyList<string> forms) =>
        new(name, ArmIn(name), 0, 0, VisitReader.MostWindowDays, forms);

    /// <summary>
    /// For a dictionary alone: every form is at one visit. Its logic may read from events, and stays as it is if they
    /// are visits. So the one visit is named for the event that is read most, and each other has the forms read there.
    /// </summary>
    public static List<ProjectEvent> OfDictionary(IReadOnlyList<Variable> variables)
    {
        var formOf = variables.ToDictionary(
            variable => variable.Name,
            variable => variable.Form,
            StringComparer.OrdinalIgnoreCase
        );
        foreach (var form in variables.Select(variable => variable.Form))
        {
            formOf.TryAdd(NameResolver.StatusOf(form), form);
        }

        var named = (
            from variable in variables
            let row = variable.Row
            from reference in ProjectLogic.ReferencesIn(
                string.Join('\n', row.Branching, row.Choices, row.Annotation, row.Min, row.Max, row.Label)
            )
            where
                reference.Visit?.Contains("_arm_", StringComparison.OrdinalIgnoreCase) == true
                && formOf.ContainsKey(reference.Name)
            group formOf[reference.Name] by reference.Visit!.ToLowerInvariant() into read
            orderby read.Count() descending
            select read
        ).ToList();
        return
        [
            new(
                named.FirstOrDefault()?.Key ?? "baseline",
                "1",
                0,
                0,
                0,
                [.. variables.Select(variable => variable.Form).Distinct()]
            ),
            .. named.Skip(1).Select(read => Undated(read.Key, [.. read.Distinct()]) with { Arm = "1" }),
        ];
    }

    public bool Has(string form) => forms.Contains(form);

    public bool IsLog(string form) => use.RepeatingForms.Contains(form);

    public bool HasOnlyLogs(string name) =>
        events.Exists(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase) && !FormsAt(known).Any());

    public bool IsEvent(string name) => ids.ContainsKey(name) || IsOfAnotherArm(name);

    public bool IsOfAnotherArm(string name) => otherEvents.Contains(name);

    /// <summary>The visit that an event became. Any other name, such as <c>event-name</c>, stays.</summary>
    public string IdOf(string name) => ids.GetValueOrDefault(name, name);

    /// <summary>As lines under a protocol's <c>visits</c>.</summary>
    /// <param name="idsOf">The ids that a form has in the protocol.</param>
    /// <param name="standIn">The id of the form that <see cref="NeedsStandIn"/> asks for.</param>
    public List<string> Lines(Func<string, IEnumerable<string>> idsOf, string standIn, List<string> notes)
    {
        string Unscheduled(string id, IEnumerable<string> names) =>
            $"  - {{ id: {Quoted(id)}, unscheduled: true, forms: {List(names.SelectMany(idsOf))} }}";

        var days = new EventDays(events, notes);
        List<string> lines = [];
        if (NeedsStandIn)
        {
            lines.Add(
                days.Line(Undated(taken.Claim("enrolled"), []) with { Day = days.Start }, $"forms: {List([standIn])}")
            );
            notes.Add(
                $"The schedule: everything repeats, and a protocol needs a scheduled visit, so the form {standIn} was added. "
                    + "Replace it with one of your own."
            );
        }

        foreach (var known in events)
        {
            if (!FormsAt(known).Any())
            {
                notes.Add($"{known.Name}: the event, since it has no form but logs, which belong to no visit.");
                continue;
            }

            notes.AddRange(
                ids[known.Name] == known.Name
                    ? []
                    : [$"{known.Name}: the event's name. The visit is {ids[known.Name]}."]
            );
            lines.Add(
                IsScheduled(known)
                    ? days.Line(
                        known with
                        {
                            Name = ids[known.Name],
                        },
                        $"forms: {List(FormsAt(known).SelectMany(idsOf))}"
                    )
                    : Unscheduled(ids[known.Name], FormsAt(known))
            );
        }

        if (inNoEvent.FindAll(form => !IsLog(form)) is [_, ..] unused)
        {
            var id = taken.Claim("no_event");
            lines.Add(Unscheduled(id, unused));
            notes.AddRange(
                unused.Select(form => $"{form}: no event has this form, so it is at the unscheduled visit {id}.")
            );
        }

        notes.AddRange(
            forms
                .Where(form => IsLog(form) && events.Count(known => known.Forms.Contains(form)) > 1)
                .Select(form => $"{form}: which of its events a row belongs to. It is one log for all of them.")
        );
        notes.AddRange(
            use.RepeatingEvents.Where(name => !IsEvent(name))
                .Select(name => $"{name}: it is said to repeat, but there is no such event.")
        );
        return lines;
    }

    /// <summary>A unique name ends in its arm's number, and in a letter if two would be alike.</summary>
    private static string ArmIn(string name) =>
        name.LastIndexOf("_arm_", StringComparison.Ordinal) is >= 0 and var start
        && string.Concat(name[(start + 5)..].TakeWhile(char.IsAsciiDigit)) is { Length: > 0 } number
            ? number
            : "1";

    private bool IsScheduled(ProjectEvent known) => !use.RepeatingEvents.Contains(known.Name);

    private IEnumerable<string> FormsAt(ProjectEvent known) =>
        known.Forms.Distinct().Where(form => Has(form) && !IsLog(form));
}
